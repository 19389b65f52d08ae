# Sod's shock tube in a rarefied gas, at Kn 0.01 on the dense side.
gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}  # argon as hard spheres
domain:
  x: {from: 0, to: 1.0e-3}
initial:  # a later region overrides an earlier one
  - {number_density: 1.6821e+23, temperature: 273}
  - {x: [0.5e-3, 1.0e-3], number_density: 2.102625e+22, temperature: 218.4}
boundaries:
  x_min: {type: specular}
  x_max: {type: specular}
solve: {end_time: 8.388103779e-7}  # 0.2 lengths at the dense gas's sqrt(k T / m)
output: {every: 2.1e-7}
