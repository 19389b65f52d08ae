# Steady in 2D: gas at a held pressure passes a warming wall, and leaks through a patch to vacuum.
units: reduced
gas: {model: hard-sphere, knudsen: 1}
domain:
  x: {from: 0, to: 1, cells: 3}
  y: {from: 0, to: 0.5, cells: 3}
boundaries:
  x_min: {type: pressure, pressure: 1, temperature: 1}
  x_max:
    - {name: hole, y: [0, 0.2], type: vacuum}
    - {name: end, y: [0.2, 0.5], type: wall, temperature: 1.2}
  y_min: specular
  y_max: {type: wall, temperature: {along: x, at: [0, 1], values: [1, 1.2]}}
solve: {steady: true}
accuracy: draft
