# Columns, types and meanings are declared once, in orchestration/catalogue.
# Both jobs have input_files, settings and input_notes, which the review's sources declare.
sources:
  - name: raw
    schema: raw
    tables:
      - name: platform_borders
      - name: day_ahead_prices
      - name: border_capacities
      - name: reserve_demand
      - name: bids
      - name: used_capacities
      - name: curtailments
      - name: forecast_factors
      - name: energy_orders
      - name: flow_based_cnecs
      - name: flow_based_ptdfs
      - name: refused_inputs
      - name: allocation_runs
      - name: border_allocations
      - name: product_allocations
      - name: bid_results
      - name: procurement_results
      - name: procurement_limit_results
      - name: substitution_results
      - name: pair_limit_results
      - name: cnec_allocations
      - name: cnec_allocation_ptdfs
      - name: energy_results
      - name: balancing_value_forecasts
      - name: allocation_notes
      - name: curtailment_results
