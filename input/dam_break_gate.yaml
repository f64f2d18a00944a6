# A gate lifts, and the water behind it carries off a crate.
format_version: 1
time: {end: 2}
output: {every: 0.04}
sph: {solver: iisph, spacing: 0.02}
bodies:
  - {name: tank, box: {min: [0, 0, 0], max: [1.6, 0.4, 1]}, hollow: true}
  - name: gate
    box: {min: [0.4, 0, 0], max: [0.46, 0.4, 0.45]}
    motion: {gate: {lift: 0.5, speed: 1.5, start: 0.1}}
  - name: crate
    box: {min: [0.9, 0.12, 0], max: [1.06, 0.28, 0.12]}
    rotate: 20
    motion: dynamic
    density: 600
fill:
  - box: {min: [0, 0, 0], max: [0.4, 0.4, 0.36]}
gauges:
  - {name: reservoir, level_at: [0.2, 0.2]}
