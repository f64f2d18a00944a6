thalweg_library(core SOURCES index_set.cpp system.cpp text.cpp version.cpp
  KERNELS buffer.cpp runtime.cpp PUBLIC fmt::fmt)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS THALWEG_VERSION="${PROJECT_VERSION}")
