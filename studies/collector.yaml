# What taking heat from the channel costs: pipe loss, loss to the soil and tube temperature against the uptake,
# with and without a screen. The lines are nearly straight, so few points draw each. `neutral` finds the uptake
# at which the pipes lose exactly what they lose unscreened. Findings: docs/findings.md.
format: 1
channel:
  base:
    pipes: {dn: 200}
  sweep:
    pipes.count: [2, 1]
    water.curve: [150/70, 95/70]
    water.point: [design, season_edge]
  variants:
    unscreened: {}
    neutral tubes:
      collector: {tubes: 6, od_mm: 25, neutral: true}
    tubes taking the whole loss:
      collector: {tubes: 6, od_mm: 25, uptake_share: 1}
    screen:
      screen: {place: wall, gap_mm: 50}
    screen, tubes as cold as the soil:
      screen: {place: wall, gap_mm: 50}
      collector: {tubes: 6, od_mm: 25, temperature_c: 3.35}
    screen, neutral tubes:
      screen: {place: wall, gap_mm: 50}
      collector: {tubes: 6, od_mm: 25, neutral: true}
