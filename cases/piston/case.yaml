# A piston drives a shock into gas at 700 m/s. In the piston's frame the gas flows toward it.
gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}  # argon as hard spheres
domain:
  x: {from: 0, to: 1.0e-3}
initial:
  - &stream {number_density: 8.4104e+22, temperature: 273, velocity: [-700, 0, 0]}  # Kn 0.02
boundaries:
  x_min: {type: specular}  # the piston
  x_max: {type: reservoir, <<: *stream}
solve: {end_time: 1.4e-6}
output: {every: 3.5e-7}
