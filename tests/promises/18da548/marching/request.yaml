gas: argon
domain: {x: {from: 0, to: 1 mm, cells: 6}}
initial:
  - {knudsen: 0.3, temperature: 273}
  - {x: [0.5 mm, 1 mm], knudsen: 0.6, temperature: 300}
acceleration: [5.0e+6, 0, 0]
boundaries:
  x_min: {type: wall, temperature: 273, accommodation: 0.8}
  x_max: {type: reservoir, knudsen: 0.6, temperature: 300}
solve: {end_time: 1 us}
output: {every: 0.5 us}
accuracy: draft
