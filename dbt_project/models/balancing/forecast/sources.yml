# Columns, types and meanings are declared once, in orchestration/catalogue.
sources:
  - name: raw
    schema: raw
    tables:
      - name: forecast_results
      - name: markup_results
      - name: backtest_results
      - name: forecast_notes
      - name: reallocation_results
      - name: reduction_steps
