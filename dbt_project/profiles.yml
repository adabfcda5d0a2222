crosszone:
  target: warehouse
  outputs:
    warehouse:
      type: duckdb
      # The default lets dbt parse the project where there is no warehouse yet.
      path: "{{ env_var('CROSSZONE_WAREHOUSE', ':memory:') }}"
      threads: 1
      config_options:
        autoinstall_known_extensions: false
        memory_limit: "{{ env_var('CROSSZONE_DBT_MEMORY', '2000MB') }}"
        threads: "{{ env_var('CROSSZONE_DBT_THREADS', '2') }}"
