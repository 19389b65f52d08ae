# The inside of a standing shock. The domain and the state behind the shock are worked out for you.
units: reduced  # m = k = 1
gas: {model: hard-sphere, knudsen: 1}  # lengths are in upstream mean free paths
shock:
  mach: 1.59
  upstream: {number_density: 1, temperature: 1}
