# Koshizuka and Oka's column of water, 0.146 m wide and twice as high, on a dry floor.
format_version: 1
time: {end: 1}
output: {every: 0.01}
sph: {solver: wcsph, dimensions: 2, spacing: 0.00365}
bodies:
  - {name: tank, box: {min: [0, 0], max: [0.584, 0.584]}, hollow: true}
fill:
  - box: {min: [0, 0], max: [0.146, 0.292]}
