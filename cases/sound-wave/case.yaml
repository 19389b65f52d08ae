# Ultrasound in thin argon. It is absorbed within a few waves, so little returns from the far wall.
gas: argon
domain: {x: [0, 30 mm]}
initial: {pressure: 100 Pa, temperature: 295}
boundaries:
  x_min: {type: wall, temperature: 295, oscillation: {amplitude: [0.1, 0, 0]}}
  x_max: {type: wall, temperature: 295}
solve: {frequency: 100 kHz}
