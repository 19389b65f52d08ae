# Marching in 2D with BGK: a supersonic stream meets a solid, and leaves by an outflow.
units: reduced
gas: {model: hard-sphere, knudsen: 0.3}
domain:
  x: {from: 0, to: 1.5, cells: 9}
  y: {from: 0, to: 1, cells: 6}
  solids: [{name: block, x: [0.5, 1], y: [0, 0.34], wall: {temperature: 1.2, accommodation: 0.8}}]
initial: [&stream {number_density: 1, temperature: 1, mach: 1.2}]
boundaries:
  x_min: {type: reservoir, <<: *stream}
  x_max: outflow
  y_min: specular
  y_max: {type: reservoir, <<: *stream}
collision: {operator: bgk}
solve: {end_time: 0.2}
accuracy: draft
