# For platforms that have no DOLFINx wheel, such as macOS, ARM or an old glibc. This file is untested.
#   conda env create --file envs/conda.yaml && conda activate heatmain && pip install --no-deps .
name: heatmain
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - python>=3.12
  - babel
  - c-compiler
  - coolprop>=7
  - fenics-dolfinx=0.11
  - filelock
  - jinja2
  - matplotlib-base
  - mpich
  - numpy>=2
  - openpyxl
  - pandas
  - petsc=*=*real*
  - pillow
  - psutil
  - pydantic>=2.9,<3
  - pyproj
  - python-gmsh>=4.15
  - pyvista>=0.48
  - rich
  - ruamel.yaml
  - scipy
  - snakemake-executor-plugin-slurm>=2.8
  - snakemake-minimal>=9.27,<10
  - xlrd
  - pip
  - pip: ["cyclopts>=5,<6", fluids, ht]
