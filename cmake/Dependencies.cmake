set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C CXX)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 1.10.3 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR
    "The HDF5 in ${HDF5_INCLUDE_DIRS} has no MPI support. Install libhdf5-openmpi-dev, or load "
    "your site's parallel HDF5 and pass -DHDF5_ROOT=... to a fresh build folder.")
endif()
# VTK's package runs FindHDF5 again and may overwrite its variables.
add_library(thalweg_hdf5 INTERFACE)
target_include_directories(thalweg_hdf5 SYSTEM INTERFACE ${HDF5_C_INCLUDE_DIRS})
target_link_libraries(thalweg_hdf5 INTERFACE ${HDF5_C_LIBRARIES} MPI::MPI_CXX)

find_package(Kokkos REQUIRED)
# Debian's Kokkos, a part of Trilinos, names an include folder that does not exist.
foreach(folder IN LISTS Kokkos_INCLUDE_DIRS)
  get_filename_component(folder "${folder}" REALPATH)
  if(folder MATCHES "/trilinos$" AND EXISTS "${folder}/Kokkos_Core.hpp")
    set_target_properties(Kokkos::kokkos PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${folder}")
  endif()
endforeach()
if(Kokkos_ENABLE_CUDA OR Kokkos_ENABLE_HIP OR Kokkos_ENABLE_SYCL)
  set(THALWEG_SCALAR ON)
endif()

find_package(VTK 9 REQUIRED COMPONENTS CommonCore CommonDataModel IOLegacy IOXML)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(yaml-cpp REQUIRED)
if(NOT TARGET yaml-cpp::yaml-cpp)
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()

# Libraries that a cluster may lack. A case that needs a missing one says so.
option(THALWEG_WITH_LIBZIP "Read .npz meshes, if libzip is found" ON)
find_package(PkgConfig)
if(THALWEG_WITH_LIBZIP AND PkgConfig_FOUND)
  # Debian's CMake package for libzip names programs that it does not install.
  pkg_check_modules(libzip IMPORTED_TARGET libzip)
endif()
