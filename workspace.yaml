# `dagster dev` shows the study that CROSSZONE_DIR names, or else the example.
load_from:
  - python_module:
      module_name: orchestration.definitions
      location_name: crosszone
