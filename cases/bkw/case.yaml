# The exact solution of Bobylev, Krook and Wu for Maxwell molecules. No domain: the gas is uniform.
units: reduced  # m = k = 1
gas: {model: vhs, omega: 1, viscosity: 2}  # the isotropic kernel B = 1 / (4 pi)
initial:
  - {number_density: 1, temperature: 1, bkw: 0.65}  # K; f is positive from 0.6 to 1
solve: {end_time: 12}
output:
  every: 3
  distributions: [[0, 0, 0]]  # write f itself
