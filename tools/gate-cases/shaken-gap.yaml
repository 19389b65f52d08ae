# A linear response so fast that its speeds are turned.
gas: nitrogen
domain: {x: [0, 2 um]}
initial: {pressure: 1 kPa, temperature: 300}
boundaries:
  x_min: {type: wall, temperature: 300, oscillation: {amplitude: [0.1, 0, 0]}}
  x_max: {type: wall, temperature: 300, accommodation: 0.8}
solve: {frequency: 200 MHz}
accuracy: draft
