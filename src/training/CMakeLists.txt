thalweg_library(training
  SOURCES boundary.cpp frames.cpp gas_line.cpp gradients.cpp moment.cpp neighbours.cpp
  PUBLIC thalweg_sph)
