# A heatmain study. Every key is optional, and its unit is in its name. Write decimals with a point.
#   heatmain check FILE       finds mistakes and lists the cases
#   heatmain estimate FILE    answers at once, by the calibrated 1-D method
#   heatmain run FILE         solves by FEM and writes a report
format: 1

channel:
  # What all the cases share.
  base:
    pipes:
      count: 2                             # supply and return; 1 for the supply alone
      dn: 200                              # 50 to 400; or give the two diameters instead
      # steel_od_mm: 219
      # insulation_od_mm: 315
      insulation_conductivity_w_mk: 0.035  # new foam; old or wet insulation conducts much more
    duct:
      axis_depth_m: 1.6                    # from the ground surface to the duct's centre
      # width_mm: 1200                     # inner sizes; by default the catalogue's for these pipes
      # height_mm: 600
    soil:
      conductivity_w_mk: 1.86              # loam; dry sand 1.10, wet clay 2.67
      temperature_c: 3.35                  # undisturbed
    water:
      curve: 150/70                        # or supply_c and return_c, with no sweep over the point
      design_outdoor_c: -22
    # numerics: {error_estimate: true}     # adds the mesh and turbulence errors; many times slower

  # Each variant is laid over the base. Name them as you like.
  variants:
    unscreened: {}
    screen:
      screen:
        place: wall                        # or pipe (a ring round each), or frame (one box round both)
        gap_mm: 8
        emissivity: 0.15                   # weathered aluminium
        # openings_mm: {top: 5, bottom: all}  # a built screen leaks, and saves less than this sealed one
    screen_collector:
      screen: {place: wall, gap_mm: 50}
      collector:
        tubes: 6
        od_mm: 25
        temperature_c: 3.35                # of the tubes; or uptake_share: 0.5, or neutral: true
        # frost_mm: 10                     # a layer on tubes below 0 °C

  # Every variant is solved at every combination of these values.
  sweep:
    water.point: [design, season_edge]
    # screen.emissivity: [0.05, 0.15, 0.4]

# A coil exchanger is studied in the same way:
# coil:
#   base:
#     heating: {turns: 6, flow_kg_s: 0.3}
#     hot_water: {turns: 12, flow_kg_s: 0.075}
#   sweep:
#     water.curve: [150/70, 95/70]
