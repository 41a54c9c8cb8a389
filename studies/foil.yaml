# Foil on the casings against a screen at the wall, on new foam in the catalogue's channels.
# Findings: docs/findings.md.
format: 1
channel:
  sweep:
    pipes.dn: [50, 200, 800]
  variants:
    unscreened: {}
    wall screen:
      sweep:
        screen.emissivity: [0.05, 0.15]
    foil:
      sweep:
        pipes.wrap.emissivity: [0.05, 0.15]
