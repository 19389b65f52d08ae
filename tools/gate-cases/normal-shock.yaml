# Steady in 1D: the structure of a normal shock in hard spheres.
units: reduced
gas: {model: hard-sphere, knudsen: 1}
shock: {mach: 2, upstream: {number_density: 1, temperature: 1}}
accuracy: draft
