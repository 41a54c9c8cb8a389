# DN200 pair at the design point of 150/70. Expected values: docs/validation.md.
format: 1
channel:
  base:
    pipes:
      count: 2
      steel_od_mm: 219
      insulation_od_mm: 315
      insulation_conductivity_w_mk: 0.035
      spacing_mm: 520
      axis_height_mm: 270
    duct: {width_mm: 1200, height_mm: 600, wall_mm: 100, axis_depth_m: 1.6}
    # All four edges of the soil box are at this temperature.
    soil: {conductivity_w_mk: 1.86, temperature_c: 3.35, half_width_m: 8, bottom_depth_m: 10}
    # Fixed here to match the references; by default they follow the air's temperature.
    air: {conductivity_w_mk: 0.0263, viscosity_m2_s: 1.57e-5, prandtl: 0.71, expansion_per_k: 0.003333}
    water: {supply_c: 149.85, return_c: 69.85}
  variants:
    unscreened: {}
    screen:
      screen: {place: wall, gap_mm: 8, thickness_mm: 0.5, emissivity: 0.15}
    collector:
      screen: {place: wall, gap_mm: 50, thickness_mm: 0.5, emissivity: 0.15}
      collector:
        od_mm: 25
        temperature_c: 3.35
        # From the duct's centre. `tubes: N` spreads them evenly instead.
        positions_mm: [[-450, 275], [-150, 275], [150, 275], [450, 275], [-575, 0], [575, 0]]
