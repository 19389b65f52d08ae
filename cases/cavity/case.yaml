# A square cavity, one mean free path wide, whose lid slides at 100 m/s.
gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}  # argon as hard spheres
domain:
  x: {from: 0, to: 1.0e-3}
  y: {from: 0, to: 1.0e-3}
initial:
  - {number_density: 1.6821e+21, temperature: 273}  # Kn 1
boundaries:
  x_min: {type: wall, temperature: 273}
  x_max: {type: wall, temperature: 273}
  y_min: {type: wall, temperature: 273}
  y_max: {type: wall, temperature: 273, velocity: [100, 0, 0]}  # the lid
solve: {steady: true}
