# A cubic cavity, one mean free path wide, whose lid slides at 100 m/s. Only one half is solved.
gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}  # argon as hard spheres
domain:
  x: {from: 0, to: 1 mm}
  y: {from: 0, to: 1 mm}
  z: {from: 0, to: 0.5 mm}
initial:
  - {knudsen: 1, temperature: 273}
boundaries:
  x_min: &still {type: wall, temperature: 273}
  x_max: *still
  y_min: *still
  y_max: {<<: *still, velocity: [100, 0, 0]}  # the lid
  z_min: {type: specular}  # the plane of symmetry
  z_max: *still
solve: {steady: true}
accuracy: draft
