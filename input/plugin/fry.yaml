# Young fish swim against the current, and fall behind the dye.
format_version: 1
plugins: [build/libexample.so]
time: {end: 300, step: 1}
output: {every: 20}
river: {file: ../../meshes/meander_2d.vts, layers: 10}
mixing: {eddy_viscosity: 0.02}
releases:
  - {name: dye, count: 2000, at: [12, 16]}
  - {name: fry, count: 2000, at: [12, 16], behaviour: {plugin: rheotaxis, top_speed: 0.3}}
