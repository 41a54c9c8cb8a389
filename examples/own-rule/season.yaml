# What the 1-D method estimates, with the street's coefficients.
format: 1
channel:
  base: {pipes: {dn: 150}}
  sweep:
    water.curve: [150/70, 95/70]
    water.outdoor_c: [-22, -15, -10, -5, 0, 5]
