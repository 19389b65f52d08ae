# Implicit steps in 1D: a warm wall that oscillates, a partly specular one, and a force.
units: reduced
gas: {model: hard-sphere, knudsen: 0.05}
domain: {x: {from: 0, to: 1, cells: 6}}
initial: [{number_density: 1}]
boundaries:
  x_min: {type: wall, temperature: 1.05, oscillation: {amplitude: [0, 0.1, 0], frequency: 0.1}}
  x_max: {type: wall, temperature: 1, accommodation: 0.8}
acceleration: [0, 0.01, 0]
solve: {end_time: 4, method: implicit}
output: {every: 2}
accuracy: draft
