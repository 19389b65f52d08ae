# Marching to a steady state in 1D, with two dimensions of velocity.
units: reduced
gas: {model: power-law, gamma: 0, knudsen: 0.5}
domain: {x: {from: 0, to: 1, cells: 12}}
boundaries: {x_min: wall, x_max: {type: wall, temperature: 1.3}}
velocity_grid: {dimensions: 2}
solve: {steady: true, method: strang}
accuracy: draft
