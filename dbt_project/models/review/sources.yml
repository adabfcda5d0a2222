# Columns, types and meanings are declared once, in orchestration/catalogue.
sources:
  - name: raw
    schema: raw
    tables:
      - name: input_files
      - name: settings
      - name: input_notes
      - name: climate_years
      - name: mtus
      - name: configurations
      - name: nodes
      - name: node_zones
      - name: branches
      - name: links
      - name: generators
      - name: stores
      - name: loads
      - name: series
      - name: contingencies
      - name: shift_keys
      - name: ntcs
      - name: hubs
      - name: cnec_results
      - name: border_results
      - name: zone_results
      - name: unit_results
      - name: node_results
      - name: element_flows
      - name: violations
      - name: flow_parts
      - name: nodal_node_results
      - name: nodal_unit_results
      - name: nodal_flows
      - name: nodal_constraints
      - name: solves
      - name: solver_notes
