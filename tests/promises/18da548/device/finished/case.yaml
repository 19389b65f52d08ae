name: "request"
units: reduced
gas:
  model: hard-sphere
  reference_temperature: 1
  diameter: 0.8661775780967713
domain:
  x: {from: 0, to: 1, edges: [0, 0.5, 1]}
  y: {from: 0, to: 0.5, edges: [0, 0.25, 0.5]}
  solids:
    - name: "step"
      x: [0.5, 1]
      y: [0.25, 0.5]
      wall: {temperature: 1.1, velocity: [0, 0, 0], model: maxwell, accommodation: 1}
reference_length: 1
initial:
  - {number_density: 1, temperature: 1, velocity: [0, 0, 0]}
boundaries:
  x_min: {type: reservoir, number_density: 1.2, temperature: 1, velocity: [0, 0, 0]}
  x_max: {type: reservoir, number_density: 1, temperature: 1, velocity: [0, 0, 0]}
  y_min: {type: wall, temperature: 1, velocity: [0, 0, 0], model: maxwell, accommodation: 1}
  y_max: {type: wall, temperature: 1, velocity: [0, 0, 0], model: maxwell, accommodation: 0.8}
acceleration: [0, 0, 0]
solve:
  steady: true
  method: sweep
  tolerance: 1.0e-06
  max_iterations: 200
  order: 1
accuracy: draft
planned_for: draft
collision:
  operator: shakhov
  directions: adaptive
  transform: auto
velocity_grid:
  dimensions: 3
  symmetry: auto
  modes: [12, 12, 12]
  half_width: [5.5, 5.5, 5.5]
  centre: [0, 0, 0]
  nodes: [6, 6, 0]
  crowded: false
output:
  checkpoint_seconds: 600
  subdivisions: 1
# Written by rarefy; checksum f1ce51cdc98f2375
