# Couette flow: two plates slide past each other, one mean free path apart.
gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}  # argon as hard spheres
domain:
  x: {from: 0, to: 1.0e-3}
initial:  # a closed box keeps this mass
  - {number_density: 1.6821e+21, temperature: 273}  # Kn 1
boundaries:
  x_min: {type: wall, temperature: 273, velocity: [0, -150, 0]}
  x_max: {type: wall, temperature: 273, velocity: [0, 150, 0]}
solve: {steady: true}
