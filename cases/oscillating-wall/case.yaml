# Stokes's second problem in a rarefied gas: a plate oscillates in its own plane.
gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}  # argon as hard spheres
domain:
  x: {from: 0, to: 1 mm}
initial:
  - {knudsen: 0.2, temperature: 273}
boundaries:
  x_min:
    type: wall
    temperature: 273
    oscillation: {amplitude: [0, 30, 0], frequency: 200 kHz}  # velocity = amplitude sin(2 pi f t)
  x_max: {type: wall, temperature: 273}
solve: {end_time: 10 us}  # two periods
output: {every: 1.25 us}
