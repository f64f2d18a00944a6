# Planning a dye test: when does 2 kg of dye reach each bridge, and how strong is it there?
# The answers are in stations.csv, with the curves in stations/.
format_version: 1
time: {end: 1500, step: 1}
output: {every: 60, stride: 5, stations_every: 5}
river:
  file: ../meshes/meander_2d.vts
  layers: 10                 # 3D tracking on a depth-averaged model
mixing: {eddy_viscosity: 0.02, vertical_profile: parabolic}
releases:
  - {name: rhodamine, count: 100000, mass: 2, line: [[6, 24], [19, 10]], by: discharge}
stations:
  - {name: upper bridge, line: [[153, 10], [153, 35]]}
  - {name: lower bridge, line: [[337, -35], [337, -10]]}
zones:
  - {name: second bend, polygon: [[75, -35], [110, -35], [110, -5], [75, -5]]}
