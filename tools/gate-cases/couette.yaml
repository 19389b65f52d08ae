# Steady in 1D: dense variable hard spheres, which need the correction, at a Cercignani-Lampis wall.
gas: argon
domain: {x: {from: 0, to: 1 mm}}
initial: [{knudsen: 0.05, temperature: 273}]
boundaries:
  x_min: {type: wall, temperature: 273, velocity: [0, -150, 0]}
  x_max:
    type: wall
    temperature: 320
    velocity: [0, 150, 0]
    model: cercignani-lampis
    normal_accommodation: 0.7
    tangential_accommodation: 0.9
solve: {steady: true}
output: {distributions: [0.01 mm]}
accuracy: draft
