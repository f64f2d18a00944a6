thalweg_library(sph
  SOURCES engine.cpp expectations.cpp lattice.cpp scene.cpp scene_checks.cpp scenery.cpp space.cpp
          tally.cpp
          bodies/bodies.cpp bodies/collisions.cpp bodies/sweep.cpp bodies/touches.cpp
          openings/conduit.cpp openings/flow_record.cpp openings/gauge_boundary.cpp
          openings/housing.cpp openings/inlet.cpp openings/portals.cpp openings/sites.cpp openings/turnover.cpp
          output/bins.cpp output/column_register.cpp output/frame_layout.cpp output/gauges.cpp
          output/instruments.cpp output/logs.cpp output/meter.cpp
          soft/activation.cpp soft/sheets.cpp soft/site_grid.cpp soft/soft_matter.cpp soft/tissue.cpp
          soft/weaving.cpp
          solvers/custom_step.cpp solvers/step_limits.cpp solvers/watchdog.cpp
          start/fill_lattice.cpp start/filling.cpp start/loading.cpp
          walls/gaps.cpp walls/placing.cpp walls/sampling.cpp walls/walls.cpp
  KERNELS cell_sort.cpp fluid.cpp
          openings/held.cpp
          output/frame_writer.cpp output/meter_sums.cpp output/probes.cpp
          soft/membranes.cpp soft/network.cpp
          solvers/cohesion.cpp solvers/confinement.cpp solvers/force_fields.cpp
          solvers/incompressible.cpp solvers/pair_list.cpp
          solvers/pressure_system.cpp solvers/rates.cpp solvers/summation.cpp solvers/wcsph.cpp
          walls/loads.cpp walls/overlap.cpp
  PUBLIC thalweg_flow thalweg_geometry thalweg_plugins thalweg_storage)
thalweg_optional(sph BULLET PkgConfig::bullet)
