# Each description is stored with its view, and listed in the README of the exported files.
models:
  - name: a1_climate_years
    description: >-
      Climate years and their weights (Annex Ia, A.1.a). One row per scenario and climate year.
  - name: a6_input_files
    description: >-
      Input files and their checksums (Annex Ia, A.6.b). One row per file or sheet that was read.
  - name: a6_notes
    description: >-
      Notes (Annex Ia, A.6.b). One row per assumption, omission or fall-back.
  - name: a6_settings
    description: >-
      Settings (Annex Ia, A.6.b). One row per scenario and setting.
  - name: a6_solves
    description: >-
      Solves and their bounds (Annex Ia, A.6.a). One row per optimisation.
  - name: b1_allocation_constraints
    description: >-
      Allocation constraints and their use (BZR Art. 6(19), 6(20)(c)). One row per case, MTU, zone or
      country, and side of its net position.
  - name: b1_hub_positions
    description: >-
      The market's point in each flow-based domain, by which the PTDFs of `b1_cnecs` are multiplied.
      One row per case, MTU and region.
  - name: b1_maczt_targets
    description: >-
      Action plans and derogations (BZR Art. 6(3)). One row per scenario and country, zone or
      element, and per configuration where it holds in one only.
  - name: b1_remedial_actions
    description: >-
      Remedial actions in capacity calculation (BZR Art. 6(20)(d)). One row per case, MTU and phase
      shifter that was moved.
  - name: a6_topology_changes
    description: >-
      Branches opened or closed (Article 4(2)(f)). One row per scenario, configuration and branch.
  - name: b1_cnecs
    description: >-
      CNECs with PTDFs and RAM (Annex Ia, B.1.b). One row per case, MTU, CNEC and direction.
      `b1_hubs` names each week's PTDFs.
  - name: b1_hubs
    description: >-
      The zone or link behind each PTDF (Annex Ia, B.1.b). One row per case, week and place in the
      lists `ptdfs` and `zone_flows_mw`.
  - name: b1_ntcs
    description: >-
      NTCs (Annex Ia, B.1.a). One row per case, MTU, direction of a border and kind of NTC or HVDC
      capacity.
  - name: b2_available_generation
    description: >-
      Mean available generation (Annex Ia, B.2.f to h). One row per case and zone. Weather counts
      as a cause of unavailability.
  - name: b2_border_exchanges
    description: >-
      Cross-zonal exchanges (Annex Ia, B.2.o). One row per case, MTU, border and way of allocating
      it.
  - name: b2_cnec_flows
    description: >-
      Market flows and shadow prices (Annex Ia, B.2.p). One row per case, MTU, CNEC and direction.
  - name: b2_country_welfare
    description: >-
      Welfare and redispatch cost by country (Annex Ia, B.2.a and d). One row per case, MTU and
      country.
  - name: b2_demand_response
    description: >-
      Explicit demand response in the market (Annex Ia, B.2.j). One row per case, MTU and unit.
  - name: b2_market_welfare
    description: >-
      Welfare and its parts (Annex Ia, B.2.a to d). One row per case and MTU, over the whole grid.
  - name: b2_reserves
    description: >-
      Reserves required and held in the market (BZR Art. 4(3)). One row per case, MTU, area and
      direction.
  - name: b2_unit_dispatch
    description: >-
      Output in the market (Annex Ia, B.2.e and i). One row per case, MTU and generator or store.
  - name: b2_zone_results
    description: >-
      Prices, net positions, elastic response and load shedding (Annex Ia, B.2.k to n). One row per
      case, MTU and zone.
  - name: b3_violations
    description: >-
      Violations before remedial actions (Annex Ia, B.3). One row per case, MTU, element and
      contingency.
  - name: b4_availability_costs
    description: >-
      Cost of keeping units available for redispatch (Articles 9(14) and 9(15)). One row per case,
      scope and country that has a history.
  - name: b4_curative_actions
    description: >-
      Curative actions (BZR Art. 9(2)). One row per case, MTU, contingency and action.
  - name: b4_demand_response
    description: >-
      Explicit demand response after redispatch (Annex Ia, B.4.e). One row per case, MTU and unit.
  - name: b4_element_flows
    description: >-
      Physical flows (Annex Ia, B.4.g). One row per case, MTU and element, before and after
      redispatch.
  - name: b4_net_positions
    description: >-
      Net positions after redispatch (Annex Ia, B.4.f). One row per case, MTU and zone.
  - name: b4_redispatch_costs
    description: >-
      Cost of remedial actions (Annex Ia, B.4.a and b). One row per case, day and scope.
  - name: b4_redispatch_volumes
    description: >-
      Upward and downward redispatch (Annex Ia, B.4.c and d). One row per case, MTU and scope.
  - name: b4_reserves
    description: >-
      Reserves required and held after redispatch (BZR Art. 4(3)). One row per case, MTU, area and
      direction.
  - name: b4_shifter_angles
    description: >-
      Angles before and after redispatch (Annex Ia, B.4.g). One row per case, stage, MTU and phase
      shifter that can be moved.
  - name: b4_unit_redispatch
    description: >-
      Output after redispatch (Annex Ia, B.4.e). One row per case, MTU and generator or store.
  - name: b5_demand_response
    description: >-
      Explicit demand response in the nodal run (Annex Ia, B.5.b). One row per scenario, climate
      year, MTU and unit.
  - name: b5_nodal_constraints
    description: >-
      Active constraints and shadow prices (Annex Ia, B.5.d and e). One row per scenario, climate
      year, MTU and binding limit.
  - name: b5_nodal_flows
    description: >-
      Flows in the nodal run (Annex Ia, B.5.c). One row per scenario, climate year, MTU and element.
  - name: b5_nodal_prices
    description: >-
      Nodal prices (Annex Ia, B.5.a). One row per scenario, climate year, MTU and node.
  - name: b5_nodal_units
    description: >-
      Output and state in the nodal run (Annex Ia, B.5.b). One row per scenario, climate year, MTU
      and generator or store.
  - name: b5_nodal_volumes
    description: >-
      Cleared volumes in the nodal run (Annex Ia, B.5.b). One row per scenario, climate year, MTU
      and node.
  - name: b5_nodal_weeks
    description: >-
      The week whose nodal run stands for each week (Article 11(8)). One row per scenario, climate
      year and week.
  - name: b5_nodal_welfare
    description: >-
      Welfare in the nodal run (Annex Ia, B.5.f). One row per scenario, climate year and MTU.
  - name: b5_reserves
    description: >-
      Reserves required and held in the nodal run (BZR Art. 4(3)). One row per scenario, climate
      year, MTU, area and direction.
  - name: b6_benefits
    description: >-
      Monetised benefit and its parts (Annex Ia, B.6). One row per configuration.
  - name: b6_country_benefits
    description: >-
      Monetised benefit by country (Annex Ia, B.6). One row per configuration and country.
  - name: b6_flow_parts
    description: >-
      Allocated, internal and loop flows (Annex Ia, B.6). One row per case, stage, MTU, element and
      contingency.
  - name: b7_findings
    description: >-
      Findings (Annex Ia, B.7.a). One row per reason, warning or remark.
  - name: b7_ranking
    description: >-
      The ranking (Annex Ia, B.7.a). One row per configuration.
  - name: b7_recommendation
    description: >-
      The recommendation (Annex Ia, B.7.a). One row per review.
  - name: a1_sensitivities
    description: >-
      How each sensitivity differs from the main study (Annex Ia, A.1.b). One row per sensitivity
      and setting that differs.
  - name: a1_nodes
    description: >-
      Nodes and their coordinates (Annex Ia, A.1.c; Annex II, 1.g and h). One row per scenario and
      node.
  - name: a1_zones
    description: >-
      The configurations under review (Annex Ia, A.1.c). One row per configuration and node.
  - name: a1_branches
    description: >-
      Lines and transformers (Annex Ia, A.1.c; Annex II, 1.g). One row per scenario and branch.
  - name: a1_links
    description: >-
      HVDC links (Annex Ia, A.1.c; Annex II, 1.g). One row per scenario and link.
  - name: a1_contingencies
    description: >-
      The outages studied (Annex Ia, A.1.c and B.3.a). One row per scenario, contingency and element
      lost.
  - name: a1_series
    description: >-
      The hourly factors that the `_series` columns of part A name. One row per scenario, climate
      year, MTU and series.
  - name: a1_voltage_levels
    description: >-
      Voltage levels (Annex Ia, A.1.e). One row per scenario, configuration, zone and voltage. Every
      branch carries flow, and one on a border counts in both zones.
  - name: a2_generators
    description: >-
      Limits, must-run, ramps, times and costs (Annex Ia, A.2). One row per scenario and generator.
      The columns from `min_stable_mw` on are null for a unit that is not switched on and off.
  - name: a2_stores
    description: >-
      Reservoirs, pumped hydro and batteries (Annex Ia, A.2). One row per scenario and store.
  - name: a2_generation_series
    description: >-
      Available output (Annex Ia, A.2.a). One row per scenario, climate year, MTU and generator
      whose availability varies, by weather or by outages.
  - name: a2_redispatch_markups
    description: >-
      What redispatch adds to marginal cost (Annex Ia, A.2, costs of redispatching). One row per
      scenario and generator or store.
  - name: a3_load_series
    description: >-
      Load (Annex Ia, A.3.a). One row per scenario, climate year, MTU and node that has a load.
  - name: a3_elasticities
    description: >-
      Day-ahead demand elasticity (Annex Ia, A.3.b). One row per scenario, configuration, zone and
      country.
  - name: a3_demand_response
    description: >-
      Explicit demand response (Annex Ia, A.3.c to f). One row per scenario and unit.
  - name: a3_available_demand_response
    description: >-
      Mean available demand response (Annex Ia, A.3.g to i). One row per case and zone that has
      some. Only units that are fixed in redispatch count as not available for it.
  - name: a4_reserves
    description: >-
      Reserve requirements (Annex Ia, A.4.a). One row per scenario, area, type and direction.
  - name: a5_border_methods
    description: >-
      How each border's capacity is calculated (Annex Ia, A.5.a). One row per scenario,
      configuration, border and method.
  - name: a5_zone_frms
    description: >-
      Mean flow reliability margin (Annex Ia, A.5.c). One row per scenario, configuration and zone,
      over all MTUs and directed CNECs. A CNEC on a border counts in both zones.
  - name: a5_allocation_constraints
    description: >-
      Allocation constraints as given (Annex Ia, A.5.e). One row per scenario, configuration, zone
      or country, side and period.
  - name: a5_given_ntcs
    description: >-
      What the study sets for NTCs (Annex Ia, A.5.a). One row per scenario, configuration,
      direction, kind and month.
  - name: a5_given_frms
    description: >-
      Flow reliability margins as given or estimated (Annex Ia, A.5.c). One row per scenario,
      configuration, element and contingency. A row without a configuration holds in the nodal
      run, and wherever a configuration has none of its own.
  - name: a5_shift_keys
    description: >-
      Generation shift keys as given (Annex Ia, A.6.b). One row per scenario and node.
  - name: a6_redispatch_history
    description: >-
      Historical availability costs (Annex Ia, A.6.b). One row per scenario and country.
  - name: a6_tools
    description: >-
      The modelling tools (Annex Ia, A.6.a). One row per tool. `manifest.json` gives their versions.
  - name: b2_eu_welfare
    description: >-
      Welfare of the whole EU (Annex Ia, B.2.a to d and k). One row per case and MTU. A study with
      no EU country counts whole. Trade with third countries makes welfare differ from utility less
      cost.
  - name: b4_scopes
    description: >-
      The geographic scopes of redispatch (Annex Ia, B.4). One row per case, week and node.
  - name: annex_index
    description: >-
      Where each item of Annex Ia and Annex II is, or why it is absent. One row per item and table.
  - name: a6_unit_owners
    description: >-
      Ownership (Annex Ia, A.6.b). One row per scenario, unit and owner.
  - name: a6_liquidity_studies
    description: >-
      What outside studies found on liquidity (Annex Ia, A.6.b). One row per scenario, configuration
      and timeframe.
  - name: a6_transition_costs
    description: >-
      Transition costs (Annex Ia, A.6.b). One row per configuration that has an estimate.
  - name: a6_own_verdicts
    description: >-
      The TSOs' own verdicts (Annex Ia, A.6.b). One row per configuration and criterion that has
      one.
  - name: a6_consultation_views
    description: >-
      Views from consultations (Annex Ia, A.6.b). One row per view.
  - name: a6_decisions
    description: >-
      Decisions and their reasons (Annex Ia, A.6.b). One row per configuration and decision.
  - name: a6_combinations
    description: >-
      Combined configurations (Annex Ia, A.6.b). One row per configuration and part.
  - name: b6_criteria
    description: >-
      The criteria of Article 15 (Annex Ia, B.6). One row per criterion or sub-criterion.
  - name: b6_indicators
    description: >-
      Indicators (Annex Ia, B.6). One row per scenario, configuration, criterion, indicator and
      country. A null country is the whole region.
  - name: b6_indicator_comparisons
    description: >-
      Indicators against the status quo's (Annex Ia, B.6). One row per alternative, criterion and
      deciding indicator.
  - name: b6_verdicts
    description: >-
      Verdicts and their justifications (Annex Ia, B.6). One row per alternative and criterion.
  - name: b6_congestions
    description: >-
      Physical and market congestion (Annex Ia, B.6). One row per case, MTU and congested element.
  - name: b6_element_indicators
    description: >-
      Violations, margins and loop flows over a year (Annex Ia, B.6). One row per scenario,
      configuration and monitored element.
  - name: b6_technology_outputs
    description: >-
      Output and emissions over a year (Annex Ia, B.6). One row per scenario, configuration, country
      and technology of a kind.
  - name: b6_climate_year_benefits
    description: >-
      Benefit by climate year (Annex Ia, B.6). One row per case.
  - name: b7_scenario_benefits
    description: >-
      Benefit in the main study and each sensitivity (Annex Ia, B.7.b). One row per scenario and
      configuration.
  - name: b6_price_accuracy
    description: >-
      Zonal against nodal prices (Annex Ia, B.6). One row per scenario, configuration and zone.
  - name: b6_price_correlations
    description: >-
      Correlations of day-ahead prices (Annex Ia, B.6). One row per scenario, configuration, zone
      and other zone.
  - name: b6_zone_concentration
    description: >-
      HHI, RSI and PSI (Annex Ia, B.6). One row per scenario, configuration and zone.
  - name: b6_zone_pair_ptdfs
    description: >-
      Mean zone-to-zone PTDFs (Annex Ia, B.6). One row per case, region and pair of zones.
