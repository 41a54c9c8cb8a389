# The study behind the shipped coefficients: drawn channels with a screen or a collector, and each of them bare.
# docs/calibration.md says how to rerun it and how to make your own.
format: 1
channel:
  base:
    pipes.insulation: mineral_wool
  sample:
    count: 1100
    seed: 5
    keys:
      screen.emissivity: {from: 0.028, to: 1, scale: log}
      screen.gap_mm: {from: 5, to: 70, scale: log}
      pipes.condition_factor: {from: 1, to: 5, scale: log}
      duct.axis_depth_m: {from: 0.75, to: 3.1, scale: log}
      soil.conductivity_w_mk: {from: 0.8, to: 2.7}
      water:
        - {curve: 150/70, point: design}
        - {curve: 150/70, outdoor_c: -5}
        - {curve: 150/70, point: season_edge}
        - {curve: 130/70, outdoor_c: 0}
        - {curve: 95/70, point: design}
        - {curve: 95/70, point: season_edge}
        - {supply_c: 150, return_c: 25}  # the return may gain heat
      collector.tubes: [1, 2, 3, 4, 5, 6, 6, 6, 8, 10, 12, 16, 24]
      collector.temperature_c: {from: -15, to: 12}
      inner_screen.emissivity: {from: 0.028, to: 0.6, scale: log}
      inner_screen.gap_mm: {from: 5, to: 70, scale: log}
      pipes.wrap.emissivity: {from: 0.028, to: 0.7, scale: log}
      collector.od_mm: {from: 16, to: 40}
      soil.temperature_c: {from: -3, to: 20}
      duct.wall_mm: {from: 60, to: 180}
      duct.conductivity_w_mk: {from: 1.3, to: 2.2}
      duct.emissivity: {from: 0.8, to: 0.95}
      pipes.emissivity: {from: 0.7, to: 0.95}
      screen.thickness_mm: {from: 0.1, to: 1}
      collector.emissivity: {from: 0.8, to: 0.99}
      collector.frost_mm: {from: 2, to: 25, scale: log}
      collector.frost_conductivity_w_mk: {from: 0.08, to: 2.2, scale: log}
      screen.openings_mm.top: &joint {from: 2, to: 100, scale: log}
      screen.openings_mm.bottom: &drain {from: 2, to: 200, scale: log}
      screen.openings_mm.left: *joint
      screen.openings_mm.right: *joint
      inner_screen.openings_mm.top: *joint
      inner_screen.openings_mm.bottom: *drain
      inner_screen.openings_mm.left: *joint
      inner_screen.openings_mm.right: *joint
    together:
      cross-section:
        # A pair, in the catalogue's duct or in one of the old, tight sizes
        - {pipes: {dn: 25, insulation_thickness_mm: 25}, duct: {width_mm: 600, height_mm: 300}}
        - {pipes: {dn: 25, insulation_thickness_mm: 30}}
        - {pipes: {dn: 32, insulation_thickness_mm: 36}, duct: {width_mm: 600, height_mm: 450}}
        - {pipes: {dn: 40, insulation_thickness_mm: 40, axis_height_mm: 130}, duct: {width_mm: 600, height_mm: 300}}
        - {pipes: {dn: 50, insulation_thickness_mm: 34}}
        - {pipes: {dn: 50, insulation_thickness_mm: 40, spacing_mm: 260}, duct: {width_mm: 600, height_mm: 450}}
        - {pipes: {dn: 65, insulation_thickness_mm: 50}, duct: {width_mm: 600, height_mm: 450}}
        - pipes: {dn: 80, insulation_thickness_mm: 25, spacing_mm: 420, axis_height_mm: 240}
          duct: {width_mm: 900, height_mm: 450}
        - {pipes: {dn: 100, insulation_thickness_mm: 46}}
        - {pipes: {dn: 100, insulation_thickness_mm: 50, offset_mm: 90}, duct: {width_mm: 900, height_mm: 450}}
        - {pipes: {dn: 125, insulation_thickness_mm: 60, axis_height_mm: 200}, duct: {width_mm: 900, height_mm: 450}}
        - {pipes: {dn: 150, insulation_thickness_mm: 45, spacing_mm: 620, axis_height_mm: 200}}
        - pipes: {dn: 150, insulation_thickness_mm: 50}
          duct: {width_mm: 900, height_mm: 600}
          return_pipe: {dn: 100}
        - {pipes: {dn: 200, insulation_thickness_mm: 48}}
        - pipes: {dn: 200, insulation_thickness_mm: 60, spacing_mm: 440, axis_height_mm: 310}
          duct: {width_mm: 1200, height_mm: 600}
        - {pipes: {dn: 200, insulation_thickness_mm: 40}, duct: {width_mm: 900, height_mm: 600}}
        - {pipes: {dn: 250, insulation_thickness_mm: 70}, duct: {width_mm: 1200, height_mm: 600}}
        - {pipes: {dn: 250, insulation_thickness_mm: 60}, return_pipe: {dn: 200}}
        - {pipes: {dn: 300, insulation_thickness_mm: 60}, duct: {axis_depth_m: 2.6}}
        - pipes: {dn: 300, insulation_thickness_mm: 70, spacing_mm: 660, axis_height_mm: 420}
          duct: {width_mm: 1500, height_mm: 900, axis_depth_m: 1.2}
        - {pipes: {dn: 400, insulation_thickness_mm: 67}, duct: {axis_depth_m: 1.6}}
        - {pipes: {dn: 400, insulation_thickness_mm: 80}, duct: {width_mm: 1500, height_mm: 900, axis_depth_m: 2.0}}
        - {pipes: {dn: 500, insulation_thickness_mm: 80}, duct: {axis_depth_m: 1.4}}
        - pipes: {dn: 500, insulation_thickness_mm: 60}
          duct: {width_mm: 2100, height_mm: 1200, axis_depth_m: 2.4, wall_mm: 160}
          return_pipe: {dn: 400}
        - pipes: {dn: 600, insulation_thickness_mm: 80}
          duct: {width_mm: 2100, height_mm: 1200, axis_depth_m: 1.5, wall_mm: 160}
        - pipes: {dn: 700, insulation_thickness_mm: 90}
          duct: {width_mm: 2400, height_mm: 1200, axis_depth_m: 2.9, wall_mm: 200}
        - {pipes: {dn: 800, insulation_thickness_mm: 70}, duct: {axis_depth_m: 1.6}}
        - pipes: {dn: 900, insulation_thickness_mm: 100, spacing_mm: 1450, axis_height_mm: 780}
          duct: {width_mm: 3000, height_mm: 1500, axis_depth_m: 1.7, wall_mm: 200}
        - {pipes: {dn: 1000, insulation_thickness_mm: 90}, duct: {axis_depth_m: 2.3, wall_mm: 200}}
        - pipes: {dn: 1200, insulation_thickness_mm: 80}
          duct: {width_mm: 3600, height_mm: 1800, axis_depth_m: 2.0, wall_mm: 240}
        - {pipes: {dn: 1400, insulation_thickness_mm: 90}, duct: {axis_depth_m: 2.1}}
        - pipes: {dn: 1400, insulation_thickness_mm: 120, spacing_mm: 2000, axis_height_mm: 1030}
          duct: {width_mm: 4200, height_mm: 2100, axis_depth_m: 3.4, wall_mm: 250}
        # One pipe
        - {pipes: {dn: 25, insulation_thickness_mm: 40, count: 1}, duct: {width_mm: 450, height_mm: 300}}
        - {pipes: {dn: 80, insulation_thickness_mm: 45, count: 1}}
        - {pipes: {dn: 150, insulation_thickness_mm: 60, count: 1}, duct: {width_mm: 600, height_mm: 450}}
        - {pipes: {dn: 200, insulation_thickness_mm: 50, count: 1, offset_mm: -250}}
        - pipes: {dn: 400, insulation_thickness_mm: 60, count: 1}
          duct: {width_mm: 900, height_mm: 900, axis_depth_m: 1.3}
        - pipes: {dn: 800, insulation_thickness_mm: 90, count: 1, axis_height_mm: 720}
          duct: {width_mm: 1500, height_mm: 1500, axis_depth_m: 2.8, wall_mm: 180}
        - pipes: {dn: 1400, insulation_thickness_mm: 100, count: 1}
          duct: {width_mm: 2100, height_mm: 2100, axis_depth_m: 1.9, wall_mm: 220}
        # With hot water, and its circulation
        - pipes: {dn: 40, insulation_thickness_mm: 30}
          duct: {width_mm: 900, height_mm: 450}
          extra_pipes: [{dn: 32, water_c: 55}, {dn: 25, water_c: 40}]
        - {pipes: {dn: 65, insulation_thickness_mm: 40}, extra_pipes: [{dn: 50, water_c: 60}, {dn: 40, water_c: 50}]}
        - pipes: {dn: 80, insulation_thickness_mm: 40}
          duct: {width_mm: 1200, height_mm: 450}
          extra_pipes: [{dn: 65, water_c: 65}, {dn: 50, water_c: 45}]
        - pipes: {dn: 100, insulation_thickness_mm: 50}
          duct: {width_mm: 1200, height_mm: 600}
          extra_pipes: [{dn: 80, water_c: 55}]
        - pipes: {dn: 100, insulation_thickness_mm: 40, axis_height_mm: 180}
          duct: {width_mm: 900, height_mm: 600}
          extra_pipes: [{dn: 80, water_c: 60, position_mm: [-170, 140]}, {dn: 50, water_c: 50, position_mm: [170, 140]}]
        - pipes: {dn: 150, insulation_thickness_mm: 50}
          extra_pipes: [{dn: 100, water_c: 60}, {dn: 65, water_c: 45}]
        - pipes: {dn: 150, insulation_thickness_mm: 50, axis_height_mm: 180}
          duct: {width_mm: 1500, height_mm: 600}
          extra_pipes: [{dn: 100, water_c: 70}, {dn: 80, water_c: 55}]
        - pipes: {dn: 250, insulation_thickness_mm: 50}
          duct: {width_mm: 1800, height_mm: 450}
          extra_pipes: [{dn: 150, water_c: 60}, {dn: 100, water_c: 45}]
        - pipes: {dn: 200, insulation_thickness_mm: 60}
          duct: {width_mm: 1500, height_mm: 900, axis_depth_m: 1.5}
          extra_pipes: [{dn: 150, water_c: 65, position_mm: [-300, 220]}, {dn: 100, water_c: 50, position_mm: [300, 220]}]
        - pipes: {dn: 250, insulation_thickness_mm: 60}
          duct: {width_mm: 1800, height_mm: 600}
          return_pipe: {dn: 200}
          extra_pipes: [{dn: 150, water_c: 75}]
        - pipes: {dn: 300, insulation_thickness_mm: 70}
          duct: {width_mm: 2100, height_mm: 900, axis_depth_m: 2.2}
          extra_pipes: [{dn: 200, water_c: 60}, {dn: 40, water_c: 40}]
        - pipes: {dn: 500, insulation_thickness_mm: 80}
          duct: {width_mm: 3000, height_mm: 1200, axis_depth_m: 1.8, wall_mm: 180}
          extra_pipes: [{dn: 250, water_c: 65}, {dn: 150, water_c: 50}]
        - pipes: {dn: 125, insulation_thickness_mm: 50, count: 1}
          duct: {width_mm: 1200, height_mm: 450}
          extra_pipes: [{dn: 100, water_c: 55}, {dn: 50, water_c: 40}]
      insulation:
        - {pipes: {wrap: null}}
        - {pipes: {wrap: null}}
        - {pipes: {wrap: null, condition_factor: 7}, return_pipe.insulation_thickness_mm: 0}
        - {pipes: {wrap: null, insulation_thickness_mm: 0}}
        - {pipes: {wrap: null, insulation_thickness_mm: 0}}
        - {pipes: {wrap: null, insulation: polyurethane_new, condition_factor: 0.7}}
        - {pipes: {wrap: null, insulation: polyurethane_new, condition_factor: 1.2}}
        - {pipes: {wrap: {thickness_mm: 0}}}
        - {pipes: {wrap: {thickness_mm: 0}}, return_pipe.wrap: null}
        - {pipes: {wrap: {thickness_mm: 0}, insulation_thickness_mm: 0}}
        - {pipes: {wrap: {thickness_mm: 30}}}
      # A side that is not named here has the width that was drawn.
      openings:
        - {screen.openings_mm: &sealed {top: 0, bottom: 0, left: 0, right: 0}, inner_screen.openings_mm: *sealed}
        - {screen.openings_mm: *sealed, inner_screen.openings_mm: *sealed}
        - {screen.openings_mm: *sealed, inner_screen.openings_mm: *sealed}
        - {screen.openings_mm: *sealed, inner_screen.openings_mm: *sealed}
        - {screen.openings_mm: *sealed, inner_screen.openings_mm: *sealed}
        - {screen.openings_mm: *sealed, inner_screen.openings_mm: *sealed}
        - {screen.openings_mm: *sealed, inner_screen.openings_mm: *sealed}
        - {screen.openings_mm: *sealed, inner_screen.openings_mm: *sealed}
        - {screen.openings_mm: &drained {top: 0, left: 0, right: 0}, inner_screen.openings_mm: *drained}
        - {screen.openings_mm: &chimney {left: 0, right: 0}, inner_screen.openings_mm: *chimney}
        - {screen.openings_mm: *chimney, inner_screen.openings_mm: *sealed}
        - {screen.openings_mm: *chimney, inner_screen.openings_mm: *drained}
        - {screen.openings_mm: &hood {top: 0, bottom: all, left: 0, right: 0}, inner_screen.openings_mm: *hood}
        - {screen.openings_mm: *hood, inner_screen.openings_mm: *chimney}
        - {screen.openings_mm: &split_hood {bottom: all, left: 0, right: 0}, inner_screen.openings_mm: *split_hood}
        - {screen.openings_mm: *split_hood, inner_screen.openings_mm: *chimney}
        - {screen.openings_mm: {bottom: all}, inner_screen.openings_mm: *hood}
        - {screen.openings_mm: {}}
        - {screen.openings_mm: {top: 0}, inner_screen.openings_mm: {top: 0}}
        - {screen.openings_mm: {bottom: 0, left: 0}, inner_screen.openings_mm: {bottom: 0, right: 0}}
        - {screen.openings_mm: {top: 0, bottom: 0}, inner_screen.openings_mm: *chimney}
        - {screen.openings_mm: {bottom: 0, left: 0, right: 0}, inner_screen.openings_mm: *drained}
        - {screen.openings_mm: {top: all, left: 0, right: 0}, inner_screen.openings_mm: {top: all, left: 0, right: 0}}
        - {screen.openings_mm: {top: 0, left: all, right: 0}, inner_screen.openings_mm: *split_hood}
        - {screen.openings_mm: {top: 0, bottom: all, left: all, right: all}, inner_screen.openings_mm: *hood}
      frost: [{collector.frost_mm: 0}, {collector.frost_mm: 0}, {collector.frost_mm: 0}, {collector: {}}]
      arrangement:
        - {inner_screen: null, collector: null}
        - {inner_screen: null, collector: null}
        - {inner_screen: null, collector: null}
        - {inner_screen: null, collector: null, screen.place: pipe}
        - {inner_screen: null, collector: null, screen.place: pipe}
        - {inner_screen: null, collector: null, screen.place: frame}
        - {inner_screen: null, collector: null, screen.place: frame}
        - {inner_screen: null, collector: null, screen.place: frame}
        - {collector: null}
        - {collector: null, inner_screen.thickness_mm: 0.1}
        - {collector: null, inner_screen: {place: pipe, thickness_mm: 1}}
        - {inner_screen: null, screen: null, collector.temperature_c: -15}
        - {inner_screen: null, screen: null}
        - {inner_screen: null, screen.gap_mm: 50}
        - {inner_screen: null, screen.gap_mm: null}  # two tube diameters
        - {inner_screen: null, screen.place: pipe}
        - {inner_screen: null, screen.place: frame}
        - {inner_screen: null, screen: null}
        - {inner_screen: null, screen: null}
        - {inner_screen: null, screen.gap_mm: null}
        - {inner_screen: null, screen.gap_mm: 80}
        - {screen.gap_mm: 50}
        - {collector: null, screen.gap_mm: 50}
        - {collector: null, inner_screen: null}
        - {collector: null, inner_screen: null, screen.place: pipe}
        - {screen.gap_mm: null, inner_screen: null, collector: &neutral {tubes: 10, temperature_c: null, neutral: true}}
        - {screen.gap_mm: 50, collector: *neutral}
        - {screen.place: frame, inner_screen: null, collector: *neutral}
