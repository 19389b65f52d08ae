# No space: two streams of variable hard spheres merge.
units: reduced
gas: {model: vhs, omega: 0.81, knudsen: 1}
initial:
  - streams:
      - {number_density: 0.6, temperature: 1, velocity: [1, 0, 0]}
      - {number_density: 0.4, temperature: 1.2, velocity: [-1.5, 0, 0]}
solve: {end_time: 4}
output: {every: 2, distributions: [[0, 0, 0]]}
