# The manual as a site: ./run docs builds it into site/, which also works from a folder with no network.
site_name: heatmain
strict: true
hooks: [docs/generate.py]
exclude_docs: |
  *.py
  __pycache__/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  palette: {primary: blue grey, accent: deep orange}
  features: [navigation.tabs, navigation.sections, navigation.footer, search.highlight, content.code.copy]
extra_css: [assets/manual.css]
extra:
  polyfills: [assets/iframe-worker.js]

markdown_extensions:
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 3}

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_options: {warnings: false}
            docstring_section_style: list
            heading_level: 3
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_signature_annotations: true
            show_source: false

nav:
  - Home: index.md
  - Guide:
      - Start:
          - installation.md
          - tutorial.md
      - Channels and coils by FEM:
          - study.md
          - report.md
          - cluster.md
          - workflow-module.md
      - Networks:
          - network.md
          - year.md
          - plan.md
          - collector.md
      - Equipment:
          - equipment.md
  - Reference:
      - commands.md
      - python.md
      - study-keys.md
      - price-keys.md
      - columns.md
      - results.md
      - exports.md
      - tables.md
      - weather.md
      - glossary.md
      - bibliography.md
  - Theory and validation:
      - What was found:
          - findings.md
          - source-papers.md
          - performance.md
      - The FEM:
          - physics.md
          - coil-fem.md
          - validation.md
      - The 1-D methods:
          - channel-1d.md
          - calibration.md
          - network-methods.md
          - coil-1d.md
      - Equipment:
          - coil-sizing.md
          - coil-service.md
          - plant.md
  - Contributing:
      - contributing.md
      - architecture.md
