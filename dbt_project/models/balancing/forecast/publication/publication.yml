models:
  - name: art6_3_markups
    description: >-
      Mark-ups for a positive spread (Art. 6(3)). One row per day and direction of a border.
  - name: art6_4_backtest
    description: >-
      The assessment of other forecasts (Art. 6(4)). One row per direction of a border and variant.
  - name: art6_forecast_notes
    description: >-
      What validated days left out or fell back on (Art. 6). One row per day and note.
  - name: art12_5a_forecasts
    description: >-
      Forecast and actual values of capacity for energy (Art. 12(5)(a)). One row per MTU and
      direction of a border.
  - name: art12_5a_forecast_errors
    description: >-
      Forecast errors, weighted by MTU length (Art. 12(5)(a)). One row per month and direction of a
      border.
  - name: art12_5d_forecast_proposals
    description: >-
      Proposals to improve the forecast (Art. 12(5)(d)). One row per direction of a border and kind
      of proposal.
  - name: rcc_allocation_errors
    description: >-
      Allocations on the forecast against those on the actual order books (HCZCAM). One row per MTU.
  - name: rcc_validation_periods
    description: >-
      Mean forecast errors, the test for bias and the resulting reduction (HCZCAM). One row per
      validation period.
  - name: rcc_forecast_method_ranks
    description: >-
      The forecast methods, ranked by a walk-forward backtest. One row per method.
