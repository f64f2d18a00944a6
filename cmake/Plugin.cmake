# thalweg_add_plugin(NAME SOURCE...) builds libNAME.so. It is compiled as Kokkos asks but not linked
# with it, since a second copy of a static Kokkos would never be initialised.
function(thalweg_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE Thalweg::plugin)
  target_include_directories(${name} SYSTEM PRIVATE
    $<TARGET_PROPERTY:Kokkos::kokkos,INTERFACE_INCLUDE_DIRECTORIES>)
  foreach(property COMPILE_DEFINITIONS COMPILE_OPTIONS LINK_OPTIONS)
    set_property(TARGET ${name} APPEND PROPERTY ${property}
      $<TARGET_PROPERTY:Kokkos::kokkos,INTERFACE_${property}>)
  endforeach()
  # As in the program, a result must not depend on where in a loop a particle stands.
  target_compile_options(${name} PRIVATE -ffp-contract=off $<$<CONFIG:>:-O2>)
  target_compile_features(${name} PRIVATE cxx_std_20)
  set_target_properties(${name} PROPERTIES CXX_EXTENSIONS OFF)
endfunction()
