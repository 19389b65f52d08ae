# One channel of a Knudsen pump: gas creeps from its cold end to its hot end, against the pressure.
gas: argon
duct:
  section: {width: 4 um, height: 1 um}
  length: 2 mm
  inlet: {pressure: 10 kPa, temperature: 300}
  outlet: {pressure: 10.1 kPa, temperature: 350}
