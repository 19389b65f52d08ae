# A linear response, in a mixture that rotates.
gas: [helium, nitrogen]
domain:
  x: {to: 6 um, cells: 4}
  y: {to: 4 um, cells: 4}
  solids:
    - {name: block, x: [0, 3 um], y: [1 um, 2 um], wall: {temperature: 300, oscillation: {amplitude: [0, 0.1, 0]}}}
initial: &gas {pressure: 10 kPa, temperature: 300, composition: {helium: 0.5, nitrogen: 0.5}}
boundaries:
  x_min: specular
  x_max: {type: reservoir, <<: *gas}
  y_min: {type: wall, temperature: 300, accommodation: 0.8}
  y_max: {type: wall, temperature: 300}
solve: {frequency: 5 MHz, order: 1}
velocity_grid: {nodes: [4, 4, 2]}
collision: {degree: 3}
accuracy: draft
