thalweg_library(sph
  SOURCES engine.cpp lattice.cpp scene.cpp space.cpp tally.cpp
          output/bins.cpp output/frame_layout.cpp output/gauges.cpp output/instruments.cpp
          solvers/step_limits.cpp solvers/watchdog.cpp
          start/fill_lattice.cpp start/filling.cpp start/loading.cpp
          walls/gaps.cpp walls/sampling.cpp walls/walls.cpp
  KERNELS cell_sort.cpp fluid.cpp
          output/frame_writer.cpp output/probes.cpp
          solvers/cohesion.cpp solvers/confinement.cpp solvers/incompressible.cpp
          solvers/pair_list.cpp
          solvers/pressure_system.cpp solvers/rates.cpp solvers/summation.cpp solvers/wcsph.cpp
          walls/loads.cpp
  PUBLIC thalweg_flow thalweg_geometry thalweg_storage)
