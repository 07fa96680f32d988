# MkDocs refuses a configuration that lies directly among its pages, hence this folder.
site_name: escape-viz
docs_dir: ..
site_dir: ../../build/manual
use_directory_urls: false  # so that the pages open from the disk too
exclude_docs: |
  /make_pictures/
  /site/*
  !/site/manual.*
  __pycache__/

strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - Tutorial: tutorial.md
      - The dashboard: dashboard.md
      - Python and the command line: api.md
      - Coming from other tools: migrating.md
  - Graphs in and out:
      - Formats: formats.md
      - Filters and series: filters.md
      - Exports: exports.md
  - Questions:
      - Counting: counting.md
      - Draw a pattern: sketch.md
      - Any pattern: patterns.md
      - Types, signs and two sides: types.md
      - Ratios and trends: trends.md
      - Explore: explore.md
      - Analysis: analysis.md
      - Directed networks: directed.md
      - Teaching: teaching.md
  - Reference:  # written by hooks.py
      - reference/escape_core.md
      - reference/escape_viz.md
      - reference/escape_viz.plots.md
      - reference/commands.md
  - The project:
      - Benchmarks: benchmarks.md
      - Development: development.md

theme:
  name: readthedocs  # it comes with MkDocs, fonts and all
  highlightjs: false  # which would be fetched; Pygments colours the code instead
  navigation_depth: 3
extra_css: [site/manual.css]
extra_javascript: [site/manual.js]

markdown_extensions:
  - pymdownx.highlight: {noclasses: true, pygments_style: xcode}
  - pymdownx.superfences

hooks: [hooks.py]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [../.., ../../core]
          options:
            docstring_style: numpy
            extensions: [parameters.py]
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            line_length: 1000  # the style sheet wraps signatures, so no formatter is needed
            members_order: source
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_attribute_values: false
            show_labels: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false
