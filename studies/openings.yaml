# How to build a screen: which openings hurt, which gap is best once it leaks, and what workmanship costs.
# The channel is that of old-channel.yaml, with wet wool. Findings: docs/findings.md.
format: 1
channel:
  base:
    pipes: {dn: 200, insulation: mineral_wool, insulation_thickness_mm: 50, spacing_mm: 520, axis_height_mm: 290}
    pipes.condition_factor: 2.25
    duct: {width_mm: 1200, height_mm: 600}
    water: {curve: 150/70, outdoor_c: 0}
  variants:
    openings:
      sweep:
        screen:
          - {place: wall, gap_mm: 8}
          - {place: wall, gap_mm: 40}
          - {place: frame, gap_mm: 40}
          - {place: pipe, gap_mm: 20}
        screen.openings_mm:
          - {}
          - {bottom: 20}
          - {bottom: 100}
          - {top: 20}
          - {left: 20, right: 20}
          - {bottom: 20, left: 20, right: 20}
          - {bottom: 20, top: 2}
          - {bottom: 20, top: 5}
          - {bottom: 20, top: 20}
          - {bottom: all}
          - {bottom: all, top: 20}
    gap:
      sweep:
        screen.place: [wall, frame, pipe]
        screen.workmanship: [null, good, ordinary, bad]
        screen.gap_mm: [5, 8, 12, 20, 40]
    foil:
      pipes.wrap: {thickness_mm: 0, emissivity: 0.15}
    new insulation:
      pipes.wrap: {thickness_mm: 40, conductivity_w_mk: 0.045, emissivity: 0.8}
