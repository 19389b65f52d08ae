# A gas that is hotter along x becomes isotropic. No domain: the gas is uniform.
units: reduced  # m = k = 1
gas: {model: vhs, omega: 1, viscosity: 1}  # Maxwell molecules, with p / viscosity = 1
initial:
  - {number_density: 1, temperature: [1.4, 0.8, 0.8]}
solve: {end_time: 3}
output: {every: 1}
