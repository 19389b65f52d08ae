# Two streams pass through each other and merge into one Maxwellian. No domain: the gas is uniform.
units: reduced  # m = k = 1
gas: {model: hard-sphere, knudsen: 1}  # the mean free path is 1 at n = 1
initial:
  - streams:  # summed
      - {number_density: 0.5, temperature: 1, velocity: [1.5, 0, 0]}
      - {number_density: 0.5, temperature: 1, velocity: [-1.5, 0, 0]}
solve: {end_time: 4}
output:
  every: 1
  distributions: [[0, 0, 0]]  # write f itself
