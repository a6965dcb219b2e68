# The dependencies of pyproject.toml, for conda.
name: cyclework
channels:
  - conda-forge
  - bioconda
dependencies:
  - python>=3.11
  - arviz>=0.22,<1
  - fonttools>=4.53
  - fredapi>=0.5.2
  - h5netcdf>=1.6
  - h5py>=3.11
  - jinja2>=3.1
  - markdown-it-py>=3
  - markupsafe>=2
  - matplotlib>=3.9
  - numba>=0.62
  - numpy>=2.1
  - pandas>=3.0
  - pillow>=10
  - pooch>=1.8
  - pyarrow>=17
  - pydantic>=2.9
  - pygments>=2.18
  - python-calamine>=0.3
  - pyyaml>=6
  - rdata>=1.0
  - requests>=2.32
  - scipy>=1.16
  - snakemake>=9.14,<10
  - statsmodels>=0.14.5
  - sympy>=1.13
  - tqdm>=4.66
  - xarray>=2025.9
