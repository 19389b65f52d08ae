# Fast Couette flow of argon, whose viscosity goes as T^0.81.
gas: argon  # Bird's variable hard spheres
domain:
  x: {from: 0, to: 1.0e-3}
initial:  # a closed box keeps this mass
  - {number_density: 1.2944e+22, temperature: 273}  # Kn 0.1
boundaries:
  x_min: {type: wall, temperature: 273, velocity: [0, -300, 0]}
  x_max: {type: wall, temperature: 273, velocity: [0, 300, 0]}
solve: {steady: true}
