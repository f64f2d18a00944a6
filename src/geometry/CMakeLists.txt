thalweg_library(geometry
  SOURCES box_tree.cpp combination.cpp formula.cpp implicit_volume.cpp inertia.cpp mesh_file.cpp
          motion.cpp sampled_volume.cpp shape.cpp surface.cpp tiled_volume.cpp triangle_mesh.cpp
  PUBLIC thalweg_core)
if(TARGET PkgConfig::muparser)
  target_link_libraries(thalweg_geometry PRIVATE PkgConfig::muparser)
  target_compile_definitions(thalweg_geometry PRIVATE THALWEG_HAS_MUPARSER)
endif()
if(TARGET PkgConfig::assimp)
  target_link_libraries(thalweg_geometry PRIVATE PkgConfig::assimp)
  target_compile_definitions(thalweg_geometry PRIVATE THALWEG_HAS_ASSIMP)
endif()
