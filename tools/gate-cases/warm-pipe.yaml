# A duct.
gas: argon
duct:
  section: {radius: 1 mm}
  length: 1 m
  inlet: {pressure: 30 Pa, temperature: 300}
  outlet: {pressure: 5 Pa, temperature: 400}
