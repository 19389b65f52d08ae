# Start-up Couette flow: one of two plates is suddenly set in motion in its own plane.
gas: argon
domain:
  x: {from: 0, to: 1 mm}
initial:
  - {knudsen: 0.01, temperature: 273}
boundaries:
  x_min: {type: wall, temperature: 273, velocity: [0, 10, 0]}
  x_max: {type: wall, temperature: 273}
solve: {end_time: 100 us}  # thousands of collision times, so the planner chooses implicit steps
output: {every: 10 us}
