# The instance that `dagster dev` uses in this folder.
telemetry:
  enabled: false
nux:
  enabled: false
concurrency:
  runs:
    max_concurrent_runs: 1
run_monitoring:
  enabled: true
  start_timeout_seconds: 900
retention:
  sensor:
    purge_after_days: {skipped: 7, failure: 30, success: 365}
