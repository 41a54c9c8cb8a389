# A DN200 pair with a screen at the wall and tubes behind it, for `heatmain collector` and `heatmain payback`.
format: 1
channel:
  base:
    pipes: {dn: 200}
    water: {curve: 150/70}
  variants:
    unscreened: {}
    screen:
      screen: {place: wall}
    collector:
      screen: {place: wall}
      collector: {od_mm: 25, neutral: true}
