thalweg_library(coupling
  SOURCES both_engines.cpp excerpt.cpp patch_maker.cpp plan_raster.cpp sounder.cpp stream_tube.cpp window.cpp
  KERNELS spreading.cpp
  PUBLIC thalweg_sph thalweg_tracking)
