gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}
domain: {x: {from: 0, to: 1 mm, cells: 3}}
initial: [{knudsen: 0.2, temperature: 273}]
boundaries:
  x_min: {type: wall, temperature: 273}
  x_max: {type: wall, temperature: 350}
solve: {steady: true, order: 1, tolerance: 1.0e-5}
accuracy: draft
