# Vapour leaves a warm surface and condenses on a cool one. A surface that absorbs every molecule
# and emits its saturated vapour is a reservoir.
gas: {model: ab-initio, name: argon}  # far colder than `gas: argon` is fitted for
domain:
  x: {from: 0, to: 50 um}
initial:
  - {pressure: 140 Pa, temperature: 56.5}
boundaries:
  x_min: {type: reservoir, pressure: 180 Pa, temperature: 57.5}
  x_max: {type: reservoir, pressure: 100 Pa, temperature: 55.5}
solve: {steady: true}
