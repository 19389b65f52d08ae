# Marching in 1D between mirrors, at a density ratio that needs the repair of negative ripples.
units: reduced
gas: {model: hard-sphere, knudsen: 0.02}
domain: {x: {from: 0, to: 1, cells: 24}}
initial: [{number_density: 1}, {x: [0.5, 1], number_density: 1.0e-4, temperature: 0.8}]
boundaries: {x_min: specular, x_max: specular}
solve: {end_time: 0.1}
output: {every: 0.05, distributions: [0.6]}
accuracy: draft
