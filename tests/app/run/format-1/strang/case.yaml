# checkpoint.h5 holds this case at end_time 0.05, in format 1. Never write it anew.
units: reduced
gas: {model: hard-sphere, knudsen: 0.3}
domain: {x: {from: 0, to: 1, cells: 4, spacing: uniform}}
initial: [{number_density: 1}, {x: [0.5, 1], number_density: 0.5}]
boundaries: {x_min: {type: specular}, x_max: {type: wall, temperature: 1}}
velocity_grid: {modes: 12, half_width: 5.5, nodes: [8, 0, 0]}
solve: {end_time: 0.1, time_step: 0.025}
accuracy: draft
