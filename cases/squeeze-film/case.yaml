# A long beam, 20 um wide and 2 um thick, vibrates toward a substrate 2 um below it. Half of it is
# solved, so the whole beam's damping and spring are twice those of the result.
gas: nitrogen
domain:
  x: [0, 14 um]
  y: [0, 7 um]
  solids:
    - name: beam
      x: [0, 10 um]
      y: [2 um, 4 um]
      wall: {temperature: 295, oscillation: {amplitude: [0, 1 mm/s, 0]}}
reference_length: 2 um
initial: &gas {pressure: 10 kPa, temperature: 295}
boundaries:
  x_min: specular
  x_max: {type: vessel, <<: *gas}
  y_min: {type: wall, temperature: 295}
  y_max: {type: vessel, <<: *gas}
solve: {frequency: 100 kHz}
