# A plate slides to and fro, 2 um from a fixed one, as in a comb drive or a gyroscope.
gas: argon
domain: {x: [0, 2 um]}
initial: {pressure: 1 kPa, temperature: 295}
boundaries:
  x_min: {type: wall, temperature: 295, oscillation: {amplitude: [0, 0.1, 0]}}
  x_max: {type: wall, temperature: 295}
solve: {frequency: 1 MHz}
