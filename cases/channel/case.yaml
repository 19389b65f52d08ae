# A pressure ratio of 2 drives gas along a plane channel, 1 mm high and 4 mm long. Only the upper
# half is solved.
gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}  # argon as hard spheres
domain:
  x: {from: 0, to: 4 mm}
  y: {from: 0, to: 0.5 mm}
reference_length: 1 mm  # Kn is 0.35 at the inlet and 0.7 at the outlet
initial:
  - {pressure: 15 Pa, temperature: 300}
boundaries:
  x_min: {type: pressure, pressure: 20 Pa, temperature: 300}
  x_max: {type: pressure, pressure: 10 Pa, temperature: 300}
  y_min: {type: specular}  # the plane of symmetry
  y_max: {type: wall, temperature: 300}
solve: {steady: true}
