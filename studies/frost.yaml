# What frost leaves of a collector's uptake. The gap and the tubes' places hold the thickest layer, so that nothing
# else changes. Findings: docs/findings.md.
format: 1
channel:
  base:
    pipes: {dn: 200}
    collector:
      temperature_c: -10
      positions_mm: [[-480, 260], [-160, 260], [160, 260], [480, 260], [-710, 0], [710, 0]]
  variants:
    behind a wall screen:
      screen: {place: wall, gap_mm: 80}
    in the open duct: {}
  sweep:
    collector.frost_conductivity_w_mk: [0.1, 0.2, 2.2]  # fresh hoar, frost of 200 kg/m³, solid ice
    collector.frost_mm: [0, 5, 10, 20]
