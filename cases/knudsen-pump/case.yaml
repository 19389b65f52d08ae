# A pump with no moving parts: gas creeps along a wall from cold to hot, between two vessels at the
# same pressure. Only the upper half of the channel is solved.
gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}  # argon as hard spheres
domain:
  x: {from: 0, to: 3 mm}
  y: {from: 0, to: 0.5 mm}
reference_length: 1 mm  # Kn is about 0.5
initial:
  - {pressure: 15 Pa, temperature: 325}
boundaries:
  x_min: {type: reservoir, pressure: 15 Pa, temperature: 300}
  x_max: {type: reservoir, pressure: 15 Pa, temperature: 350}
  y_min: {type: specular}  # the plane of symmetry
  y_max:
    type: wall
    temperature: {along: x, at: [0, 3 mm], values: [300, 350]}
solve: {steady: true}
