# Marching in 1D with ES-BGK: a dense layer in a periodic box, under a body force.
units: reduced
gas: {model: vhs, omega: 0.7, knudsen: 0.1}
domain: {x: {from: 0, to: 1, cells: 24}}
initial: [{number_density: 1}, {x: [0.25, 0.5], number_density: 1.5, temperature: 1.2}]
acceleration: [0.5, 0, 0]
boundaries: {x_min: periodic, x_max: periodic}
collision: {operator: es-bgk}
solve: {end_time: 0.5}
accuracy: draft
