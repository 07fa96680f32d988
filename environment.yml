name: escape-viz
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - bokeh>=3.9,<3.10
  - datashader>=0.19
  - defusedxml>=0.7
  - holoviews>=1.23
  - jinja2>=3.1
  - markupsafe>=2.1
  - matplotlib-base>=3.10
  - networkx>=3.4
  - numba>=0.62
  - numpy>=2.0
  - openpyxl>=3.1,<3.2
  - pandas>=2.2
  - panel>=1.9,<1.10  # where conda lags, pip raises it to the patch that pyproject.toml asks for
  - param>=2.2,<3
  - pillow>=10
  - pyarrow>=17
  - python-dateutil>=2.9
  - scipy>=1.13
  - tqdm>=4.66
  - xlrd>=2.0.1
  - pip
  - pip:
      - --editable .
