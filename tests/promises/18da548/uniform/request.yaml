units: reduced
gas: {model: vhs, omega: 0.81, knudsen: 1}
initial: [{number_density: 1, temperature: [1.4, 0.8, 0.8]}]
solve: {end_time: 2}
output: {every: 1}
accuracy: draft
