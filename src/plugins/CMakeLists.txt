configure_file(stamp.hpp.in include/thalweg/stamp.hpp @ONLY)
add_library(thalweg_plugin_headers INTERFACE)
add_library(Thalweg::plugin ALIAS thalweg_plugin_headers)
target_include_directories(thalweg_plugin_headers INTERFACE include ${CMAKE_CURRENT_BINARY_DIR}/include)
thalweg_library(plugins SOURCES catalogue.cpp KERNELS stamp.cpp
  PUBLIC thalweg_core thalweg_plugin_headers PRIVATE ${CMAKE_DL_LIBS})
