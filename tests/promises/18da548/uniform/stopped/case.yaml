name: "request"
units: reduced
gas:
  model: vhs
  omega: 0.81
  reference_temperature: 1
  diameter: 0.47442499832879437
reference_length: 1
initial:
  - {number_density: 1, temperature: [1.4, 0.8, 0.8], velocity: [0, 0, 0]}
acceleration: [0, 0, 0]
solve:
  steady: false
  end_time: 1
  method: strang
  time_step: 0.05
accuracy: draft
planned_for: draft
collision:
  operator: boltzmann
  directions: adaptive
  tolerance: 0.03
  terms: 2
  precision: double
  transform: auto
velocity_grid:
  dimensions: 3
  symmetry: auto
  modes: [20, 20, 20]
  half_width: [7.809225313691493, 7.809225313691493, 7.809225313691493]
  centre: [0, 0, 0]
  nodes: [0, 0, 0]
  crowded: false
output:
  every: 1
  checkpoint_seconds: 600
# Written by rarefy; checksum 28f8ce8345f7c06c
