# A forty-year-old channel with its wool sound, wet and gone, and what each measure saves on it.
# The water is that of an average day of the season. Findings: docs/findings.md.
format: 1
channel:
  base:
    pipes: {dn: 200, insulation: mineral_wool, insulation_thickness_mm: 50, spacing_mm: 520, axis_height_mm: 290}
    duct: {width_mm: 1200, height_mm: 600}
    water: {curve: 150/70, outdoor_c: 0}
  sweep:
    pipes:
      - {condition_factor: 1}  # sound
      - {condition_factor: 2.25}  # wet, as Method 278 classes it
      - {insulation_thickness_mm: 0}  # missing
  variants:
    as it is: {}
    screen:
      sweep:
        screen: [{place: wall, gap_mm: 8}, {place: wall, gap_mm: 40}, {place: frame, gap_mm: 40}]
        screen.workmanship: [null, good, ordinary, bad]
    wall screen and frame:
      screen: {place: wall, gap_mm: 40}
      inner_screen: {place: frame, gap_mm: 40}
    the same, built well:
      screen: {place: wall, gap_mm: 40, workmanship: good}
      inner_screen: {place: frame, gap_mm: 40, workmanship: good}
    the same, built ordinarily:
      screen: {place: wall, gap_mm: 40, workmanship: ordinary}
      inner_screen: {place: frame, gap_mm: 40, workmanship: ordinary}
    the same, built badly:
      screen: {place: wall, gap_mm: 40, workmanship: bad}
      inner_screen: {place: frame, gap_mm: 40, workmanship: bad}
    both screens and collector:
      screen: {place: wall, gap_mm: 40}
      inner_screen: {place: frame, gap_mm: 40}
      collector: {}
    foil:
      pipes: {wrap: {thickness_mm: 0, emissivity: 0.15}}
    new insulation:
      pipes: {wrap: {thickness_mm: 40, conductivity_w_mk: 0.045, emissivity: 0.8}}
