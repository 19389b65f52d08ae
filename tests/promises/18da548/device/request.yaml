units: reduced
gas: {model: hard-sphere, knudsen: 0.3}
domain:
  x: {edges: [0, 0.5, 1]}
  y: {edges: [0, 0.25, 0.5]}
  solids: [{name: step, x: [0.5, 1], y: [0.25, 0.5], wall: {temperature: 1.1}}]
boundaries:
  x_min: {type: reservoir, pressure: 1.2, temperature: 1}
  x_max: {type: reservoir, pressure: 1}
  y_min: wall
  y_max: {type: wall, temperature: 1, accommodation: 0.8}
collision: {operator: shakhov}
velocity_grid: {modes: 12, half_width: 5.5, nodes: [6, 6, 0]}
solve: {steady: true, order: 1, tolerance: 1.0e-6}
accuracy: draft
