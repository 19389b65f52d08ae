name: "request"
units: si
gas:
  model: vhs
  mass: 6.63e-26
  omega: 0.81
  reference_temperature: 273
  diameter: 4.17e-10
domain:
  x:
    from: 0
    to: 0.001
    edges: [
      0, 8.426639495591243e-05, 0.0002626339598755678, 0.00044697546990667586, 0.000631316979937784,
      0.0008156584899688921, 0.001]
reference_length: 0.001
initial:
  - {number_density: 4.314612176719565e+21, temperature: 273, velocity: [0, 0, 0]}
  - x: [0.0005, 0.001]
    number_density: 2.2213088020473785e+21
    temperature: 300
    velocity: [0, 0, 0]
boundaries:
  x_min: {type: wall, temperature: 273, velocity: [0, 0, 0], model: maxwell, accommodation: 0.8}
  x_max:
    type: reservoir
    number_density: 2.2213088020473785e+21
    temperature: 300
    velocity: [0, 0, 0]
acceleration: [5000000, 0, 0]
solve:
  steady: false
  end_time: 1.0e-06
  method: strang
  time_step: 2.5e-08
accuracy: draft
planned_for: draft
collision:
  operator: boltzmann
  directions: adaptive
  tolerance: 0.03
  terms: 2
  precision: single
  transform: auto
velocity_grid:
  dimensions: 3
  symmetry: auto
  modes: [20, 20, 20]
  half_width: [1672.3563468948653, 1672.3563468948653, 1672.3563468948653]
  centre: [0, 0, 0]
  nodes: [12, 0, 0]
  crowded: false
output:
  every: 5.0e-07
  checkpoint_seconds: 600
# Written by rarefy; checksum 319dae2ef40b0003
