# checkpoint.h5 holds this case after one iteration, in format 1. Never write it anew.
units: reduced
gas: {model: hard-sphere, knudsen: 0.3}
domain: {x: {from: 0, to: 1, cells: 2}}
initial: [{number_density: 1}]
boundaries: {x_min: {type: wall, temperature: 1}, x_max: {type: wall, temperature: 1.2}}
velocity_grid: {modes: 12, half_width: 5.5, nodes: [10, 0, 0]}
solve: {steady: true, order: 1, tolerance: 1e-5}
accuracy: draft
