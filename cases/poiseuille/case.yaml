# Poiseuille flow: a weak body force, standing in for a pressure gradient, drives gas along a gap.
gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}  # argon as hard spheres
domain:
  x: {from: 0, to: 1 mm}
initial:
  - {knudsen: 1.1283792, temperature: 273}  # Sone's k = (sqrt(pi) / 2) Kn = 1
acceleration: [0, 56850.3, 0]  # m a L / (k T) = 0.001
boundaries:
  x_min: {type: wall, temperature: 273}
  x_max: {type: wall, temperature: 273}
solve: {steady: true}
