# A low-density shock tube, 1 m long, whose shock reflects from the end wall.
gas: argon
domain: {x: [0, 1 m]}
initial:  # the diaphragm is at 0.5 m, and the pressure ratio is 20
  - {pressure: 10 Pa, temperature: 300}
  - {x: [0.5, 1], pressure: 0.5 Pa, temperature: 300}
boundaries:
  x_min: {type: wall, temperature: 300}
  x_max: {type: wall, temperature: 300}
solve: {end_time: 1.3 ms}
output:
  every: 26 us
  probes: [[0.75], [0.95]]  # two pressure gauges
