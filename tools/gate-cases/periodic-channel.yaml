# Steady in 2D with Shakhov's model: a weak force drives gas past a rib in a periodic channel.
units: reduced
gas: {model: hard-sphere, knudsen: 0.2}
domain:
  x: {from: 0, to: 1, cells: 4}
  y: {from: 0, to: 0.5, cells: 3}
  solids: [{name: rib, x: [0.25, 0.5], y: [0.3, 0.5], wall: {temperature: 1}}]
acceleration: [0.01, 0, 0]
boundaries: {x_min: periodic, x_max: periodic, y_min: specular, y_max: wall}
collision: {operator: shakhov}
solve: {steady: true}
accuracy: draft
