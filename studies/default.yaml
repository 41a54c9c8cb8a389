# What ./run solves: how much a DN200 channel loses, what a screen saves and what a collector can take,
# and how one coil unit serves a small house on 150/70 and on 95/70.
format: 1
channel:
  base:
    pipes: {dn: 200}
  variants:
    unscreened: {}
    screen:
      screen: {place: wall, gap_mm: 8}
    screen_collector:
      screen: {place: wall, gap_mm: 50}
      # The tubes are at the soil's temperature, so nothing freezes. collector.yaml tries colder ones.
      collector: {tubes: 6}
  sweep:
    pipes.count: [2, 1]
    water.curve: [150/70, 95/70]
    water.point: [design, season_edge]
coil:
  # The house needs 6 kW of heating, with radiators on 85/60, and 3 kW of hot water at 55 °C.
  # The turns are sized, with a margin, for the cooler curve:
  #   heatmain coil size studies/default.yaml --heating-kw 6 --hot-water-kw 3 --primary 95/70
  base:
    shell: {inner_diameter_mm: 400, core_diameter_mm: 0}
    tank: null
    water: {floor_c: 70}
    heating: {tube_od_mm: 28, turns: 15}
    hot_water: {tube_od_mm: 22, turns: 12}
  # The flows are those at which the 1-D method just meets both loads, so the FEM's duties check it:
  #   heatmain coil curve studies/default.yaml --heating-kw 6 --hot-water-kw 3 --heating 85/60 --csv -
  # The radiators take 0.0573 kg/s and the taps 0.01435. A coil gets what its three-way valve does not lead past it.
  # At a break point the supply has fallen to 70 °C, and the heating load to 2.12 kW on 150/70 or 3.74 kW on 95/70.
  variants:
    design_150:
      water: {curve: 150/70}
      primary: {flow_kg_s: 0.0209}
      heating: {inlet_c: 60, flow_kg_s: 0.0573}
      hot_water: {flow_kg_s: 0.01266}
    design_95:
      water: {curve: 95/70}
      primary: {flow_kg_s: 0.0652}
      heating: {inlet_c: 60, flow_kg_s: 0.0573}
      hot_water: {flow_kg_s: 0.00961}
    break_150:
      water: {curve: 150/70, outdoor_c: 3.84}
      primary: {flow_kg_s: 0.0417}
      heating: {inlet_c: 37.32, flow_kg_s: 0.01687}
      hot_water: {flow_kg_s: 0.01435}
    break_95:
      water: {curve: 95/70, outdoor_c: -6.94}
      primary: {flow_kg_s: 0.0754}
      heating: {inlet_c: 47.56, flow_kg_s: 0.0573}
      hot_water: {flow_kg_s: 0.01384}
