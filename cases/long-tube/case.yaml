# Nitrogen leaks into vacuum through a capillary. The flow is viscous at the inlet, and free-molecular
# at the outlet.
gas: nitrogen
duct:
  section: {radius: 0.1 mm}
  length: 20 cm
  inlet: {pressure: 10 mbar, temperature: 295}
  outlet: vacuum
