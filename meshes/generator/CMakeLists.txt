thalweg_library(generator SOURCES analytic.cpp design.cpp flawed.cpp meander.cpp unstructured.cpp write_vtk.cpp
  PUBLIC thalweg_flow PRIVATE VTK::CommonCore VTK::CommonDataModel VTK::IOLegacy VTK::IOXML)
add_executable(thalweg-mesh main.cpp)
target_link_libraries(thalweg-mesh PRIVATE thalweg_generator CLI11::CLI11)
