# What the FEM solves. A real calibration needs more cases: see studies/calibration.yaml.
format: 1
channel:
  base: {pipes: {dn: 150}}
  sweep:
    water.curve: [150/70, 95/70]
    water.point: [design, season_edge]
