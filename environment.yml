# The dependencies of pyproject.toml, for conda. Those that conda-forge may lack come from PyPI.
name: cyclework
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  - arviz>=0.22,<1
  - fonttools>=4.53,<5
  - h5netcdf>=1.6
  - h5py>=3.11
  - jinja2>=3.1
  - llvmlite>=0.45,<0.51
  - markdown-it-py>=3
  - markupsafe>=2
  - matplotlib>=3.9
  - numba>=0.62,<0.69
  - numpy>=2.1
  - pandas>=3.0
  - pillow>=10
  - pyarrow>=19.0.1
  - pydantic>=2.11
  - pygments>=2.18
  - python-calamine>=0.3
  - pyyaml>=6
  - rdata>=1.0
  - requests>=2.32
  - rich>=13.7
  - scipy>=1.16
  - statsmodels>=0.14.6
  - sympy>=1.13
  - tqdm>=4.66
  - xarray>=2025.9
  - pip
  - pip:
      - fredapi>=0.5.2,<0.6
      - snakemake>=9.14,<9.28
