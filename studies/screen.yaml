# What decides a screen's efficiency. Each variant changes one thing in a typical channel, with the screen at the
# wall and round each pipe. A frame round both pipes is slow to solve, so only the first two variants try it.
# Findings: docs/findings.md.
format: 1
channel:
  base:
    pipes: {dn: 200, count: 2, insulation_conductivity_w_mk: 0.035}
    water: {curve: 150/70, point: design}
    screen: {gap_mm: 8, emissivity: 0.15}
  variants:
    gap:
      sweep:
        screen.place: [wall, pipe, frame]
        screen.gap_mm: [8, 20, 50]
    foil:
      sweep:
        screen.place: [wall, pipe, frame]
        screen.emissivity: [0.05, 0.15, 0.4, 0.9]  # polished, weathered, dusty, painted
    insulation:
      sweep:
        screen.place: [wall, pipe]
        pipes.insulation_conductivity_w_mk: [0.025, 0.035, 0.08, 0.2]  # from the best foam to soaked wool
    diameter:
      sweep:
        screen.place: [wall, pipe]
        pipes.dn: [50, 200, 400]
    water:
      sweep:
        screen.place: [wall, pipe]
        water.curve: [150/70, 95/70]
        water.point: [design, season_edge]
