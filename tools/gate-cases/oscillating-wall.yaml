# Marching in 1D, in SI units: an oscillating plate faces a Cercignani-Lampis wall.
gas: argon
domain: {x: {from: 0, to: 1 mm, cells: 12}}
initial: [{knudsen: 0.3, temperature: 273}]
boundaries:
  x_min: {type: wall, temperature: 273, oscillation: {amplitude: [0, 30, 0], frequency: 200 kHz}}
  x_max:
    {type: wall, temperature: 300, model: cercignani-lampis, normal_accommodation: 0.8, tangential_accommodation: 0.9}
solve: {end_time: 2 us}
output: {every: 1 us}
accuracy: draft
