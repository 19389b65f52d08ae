name: "request"
units: si
gas:
  model: hard-sphere
  mass: 6.63e-26
  reference_temperature: 273
  diameter: 3.658e-10
domain:
  x: {from: 0, to: 0.001, edges: [0, 0.00014518327716155234, 0.0008548167228384476, 0.001]}
reference_length: 0.001
initial:
  - {number_density: 8.410420917329891e+21, temperature: 273, velocity: [0, 0, 0]}
boundaries:
  x_min: {type: wall, temperature: 273, velocity: [0, 0, 0], model: maxwell, accommodation: 1}
  x_max: {type: wall, temperature: 350, velocity: [0, 0, 0], model: maxwell, accommodation: 1}
acceleration: [0, 0, 0]
solve:
  steady: true
  method: sweep
  tolerance: 1.0e-05
  max_iterations: 200
  order: 1
accuracy: draft
planned_for: draft
collision:
  operator: boltzmann
  directions: adaptive
  tolerance: 0.03
  precision: single
  transform: auto
velocity_grid:
  dimensions: 3
  symmetry: auto
  modes: [20, 20, 20]
  half_width: [1781.8159197699692, 1781.8159197699692, 1781.8159197699692]
  centre: [0, 0, 0]
  nodes: [16, 0, 0]
  crowded: true
output:
  checkpoint_seconds: 600
  subdivisions: 1
# Written by rarefy; checksum d870726805c18fbf
