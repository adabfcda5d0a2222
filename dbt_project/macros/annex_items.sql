{# The items of Annex Ia and Annex II, in their order.

   Each is (number, name, granularity, tables, reason). The first table carries the item, and the
   others support it. `reason` names the one entry of `annex_reasons` that may excuse a gap.
   The annex letters its table A.2 a to c and then a to f; we letter it a to i. #}
{% macro annex_items() %}
    {% set grid = ['a1_branches', 'a1_nodes', 'a1_links', 'a1_contingencies', 'a1_series', 'a6_topology_changes'] %}
    {% set unit = 'Generation unit' %}
    {% set dsr = 'Explicit DSR unit' %}
    {% set committed = ['a2_generators where min_up_hours is not null'] %}
    {% set violation = 'Scenario, MTU and violation' %}
    {% set nodal = [
        ('a', 'Nodal price', 'Node, MTU', ['b5_nodal_prices', 'b5_nodal_weeks'], none),
        ('b', 'Cleared generation, storage and demand', 'Node, MTU',
            ['b5_nodal_volumes', 'b5_nodal_units', 'b5_demand_response', 'b5_reserves'], none),
        ('c', 'Flows on all network elements', 'MTU', ['b5_nodal_flows'], none),
        ('d', 'Active network constraints', 'MTU', ['b5_nodal_constraints'], 'no_active_constraint'),
        ('e', 'Shadow prices of active constraints', 'MTU', ['b5_nodal_constraints'], 'no_active_constraint'),
        ('f', 'Overall socio-economic welfare', 'MTU', ['b5_nodal_welfare'], none),
    ] %}
    {% set items = [
        ('A.1.a', 'Climate years', none, ['a1_climate_years'], none),
        ('A.1.b', 'Sensitivities', none, ['a1_sensitivities'], 'no_variation'),
        ('A.1.c', 'Network model', 'Scenario', grid + ['a1_zones'], none),
        ('A.1.d', 'Additional infrastructure projects', none, [], 'no_earlier_grid'),
        ('A.1.e', 'Voltage levels considered', 'Bidding zone', ['a1_voltage_levels'], 'no_branch'),
        ('A.2.a', 'Weather-dependent generation', 'Climate year, MTU, generation unit',
            ['a2_generation_series', 'a2_stores', 'a1_series'], 'no_generation_series'),
        ('A.2.b', 'Minimum and maximum capacities', unit, ['a2_generators', 'a2_stores'], none),
        ('A.2.c', 'Must-run constraints', unit, ['a2_generators', 'a1_series'], none),
        ('A.2.d', 'Ramping capabilities', unit,
            ['a2_generators where coalesce(ramp_up_mw_per_h, ramp_down_mw_per_h) is not null'], 'no_ramp'),
        ('A.2.e', 'Minimum run-time', unit, committed, 'no_commitment'),
        ('A.2.f', 'Start-up and shut-down times', unit, committed, 'no_commitment'),
        ('A.2.g', 'Start-up costs', unit, committed, 'no_commitment'),
        ('A.2.h', 'Breakdown of short-run marginal costs', unit, ['a2_generators', 'a1_series'], 'no_cost_parts'),
        ('A.2.i', 'Additional costs of redispatching', unit, ['a2_redispatch_markups', 'a6_redispatch_history'], none),
        ('A.3.a', 'Load time series', 'Climate year', ['a3_load_series'], none),
        ('A.3.b', 'Day-ahead demand elasticity', 'Implicit DSR, bidding zone', ['a3_elasticities'], none),
        ('A.3.c', 'Maximum power that may respond', dsr, ['a3_demand_response', 'a1_series'], 'no_response'),
        ('A.3.d', 'Minimum price of the response', dsr, ['a3_demand_response'], 'no_response'),
        ('A.3.e', 'Maximum activation duration', dsr, ['a3_demand_response'], 'no_response'),
        ('A.3.f', 'Maximum activated energy per day', dsr, ['a3_demand_response'], 'no_response'),
        ('A.3.g', 'Average DSR available for the market', 'Bidding zone', ['a3_available_demand_response'], 'no_response'),
        ('A.3.h', 'Average DSR not available for redispatching', 'Bidding zone', ['a3_available_demand_response'], 'no_response'),
        ('A.3.i', 'Average DSR available for neither', 'Bidding zone', ['a3_available_demand_response'], 'no_response'),
    ] %}
    {% for number, reserve in [('i', 'FCR'), ('ii', 'FRR'), ('iii', 'RR')] %}
        {% do items.append((
            'A.4.a.' ~ number, reserve ~ ' requirement', 'Technology, bidding zone',
            ["a4_reserves where reserve = '" ~ reserve ~ "'", 'a1_series', 'b2_reserves'], 'reserves_by_area'
        )) %}
    {% endfor %}
    {% do items.extend([
        ('A.5.a', 'Capacity calculation methodology', 'Border', ['a5_border_methods', 'a5_given_ntcs'], 'no_border'),
        ('A.5.b', 'Action plans and derogations', none, ['b1_maczt_targets'], 'no_action_plan'),
        ('A.5.c', 'Average FRM over all CNECs', 'Bidding zone', ['a5_zone_frms', 'a5_given_frms'], 'no_cnec'),
        ('A.5.d', 'PTDF thresholds', 'TSO', ["a6_settings where setting = 'capacity.ptdf_threshold'"], 'own_threshold'),
        ('A.5.e', 'Allocation constraints', 'Border or bidding zone', ['a5_allocation_constraints'], 'no_constraint'),
        ('A.6.a', 'Modelling tools', none, ['a6_tools', 'a6_solves'], none),
        ('A.6.b', 'All other assumptions and parameters', none,
            ['a6_settings', 'a6_notes', 'a6_input_files', 'a5_shift_keys', 'a6_unit_owners', 'a6_liquidity_studies',
             'a6_transition_costs', 'a6_own_verdicts', 'a6_consultation_views', 'a6_decisions', 'a6_combinations'], none),
        ('B.1.a', 'NTC per direction', 'Scenario, NTC border and MTU', ['b1_ntcs'], 'no_ntc_border'),
        ('B.1.b', 'CNECs with zonal PTDFs and RAM', 'Scenario, flow-based border and MTU',
            ['b1_cnecs', 'b1_hubs', 'b1_hub_positions'], 'no_cnec'),
        ('B.1.c', 'Allocation constraints', 'Scenario, border and MTU', ['b1_allocation_constraints'], 'no_constraint_in_force'),
        ('B.1.d', 'Remedial actions in capacity calculation, and the resulting network model', 'Scenario, border and MTU',
            ['b1_remedial_actions', 'a1_branches', 'a6_topology_changes'], 'no_capacity_action'),
        ('B.2.a', 'Total socio-economic welfare', 'EU, MTU', ['b2_eu_welfare', 'b2_market_welfare', 'b2_country_welfare'], none),
        ('B.2.b', 'Utility of supplied demand', 'EU, MTU', ['b2_eu_welfare', 'b2_market_welfare'], none),
        ('B.2.c', 'Total generation cost', 'EU, MTU', ['b2_eu_welfare', 'b2_market_welfare'], none),
        ('B.2.d', 'Overall congestion revenue', 'EU, MTU', ['b2_eu_welfare', 'b2_market_welfare', 'b2_country_welfare'], none),
        ('B.2.e', 'Production', 'MTU, generation unit', ["b2_unit_dispatch where kind = 'generator'"], none),
        ('B.2.f', 'Average generation available for the market', 'Bidding zone', ['b2_available_generation'], none),
        ('B.2.g', 'Average generation not available for redispatching', 'Bidding zone', ['b2_available_generation'], none),
        ('B.2.h', 'Average generation available for neither', 'Bidding zone', ['b2_available_generation'], none),
        ('B.2.i', 'Injection or withdrawal', 'MTU, storage unit', ["b2_unit_dispatch where kind = 'storage'"], 'no_store'),
        ('B.2.j', 'Activated DSR', 'MTU, DSR unit', ['b2_demand_response'], 'no_response'),
        ('B.2.k', 'Change in load due to elasticity', 'EU, MTU', ['b2_eu_welfare', 'b2_zone_results'], none),
        ('B.2.l', 'Load shedding', 'Bidding zone, MTU', ['b2_zone_results'], none),
        ('B.2.m', 'Short-run marginal cost', 'Bidding zone, MTU', ['b2_zone_results'], none),
        ('B.2.n', 'Net positions', 'Bidding zone, MTU', ['b2_zone_results'], none),
        ('B.2.o', 'Cross-zonal exchange', 'MTU, border', ['b2_border_exchanges'], 'no_border'),
        ('B.2.p', 'Flow and shadow price', 'MTU, CNEC', ['b2_cnec_flows'], 'no_cnec'),
        ('B.3.a', 'Network configuration at the violation', violation,
            ['b3_violations', 'a1_contingencies', 'a6_topology_changes'], 'no_violation'),
        ('B.3.b', 'Kind of limit violated', violation, ['b3_violations'], 'no_violation'),
        ('B.3.c', 'Network element affected', violation, ['b3_violations'], 'no_violation'),
        ('B.3.d', 'Limit of the network element', violation, ['b3_violations'], 'no_violation'),
        ('B.3.e', 'Value of the violation', violation, ['b3_violations'], 'no_violation'),
        ('B.4.a', 'Additional cost of remedial actions', 'Scenario, scope and day', ['b4_redispatch_costs', 'b4_scopes'], none),
        ('B.4.b', 'Cost of ensuring availability', 'Scenario, scope and day',
            ['b4_redispatch_costs where availability_cost_eur is not null', 'b4_availability_costs'], 'no_history'),
        ('B.4.c', 'Total upward dispatch change', 'Scenario, scope and MTU', ['b4_redispatch_volumes'], 'sampled_days'),
        ('B.4.d', 'Total downward dispatch change', 'Scenario, scope and MTU', ['b4_redispatch_volumes'], 'sampled_days'),
        ('B.4.e', 'New dispatch and its change', 'Scenario, scope, MTU and unit',
            ['b4_unit_redispatch', 'b4_demand_response', 'b4_curative_actions', 'b4_reserves'], 'sampled_days'),
        ('B.4.f', 'New net position', 'Scenario, scope, MTU and bidding zone', ['b4_net_positions', 'b4_scopes'], 'sampled_days'),
        ('B.4.g', 'Network model with preventive remedial actions', 'Scenario, scope and MTU',
            ['b4_element_flows', 'b4_shifter_angles', 'b4_unit_redispatch', 'a1_branches', 'a6_topology_changes'], 'sampled_days'),
    ]) %}
    {% for item in nodal %}{% do items.append(('B.5.' ~ item[0],) + item[1:]) %}{% endfor %}
    {% do items.extend([
        ('B.6', 'Results of the evaluation', 'Indicator and criterion',
            ['b6_indicators', 'b6_criteria', 'b6_verdicts', 'b6_indicator_comparisons', 'b6_benefits',
             'b6_country_benefits', 'b6_climate_year_benefits', 'b6_flow_parts', 'b6_congestions',
             'b6_element_indicators', 'b6_technology_outputs', 'b6_price_accuracy', 'b6_price_correlations',
             'b6_zone_concentration', 'b6_zone_pair_ptdfs'], none),
        ('B.7.a', 'Final results, as in the joint report', none,
            ['b7_recommendation', 'b7_ranking', 'b7_findings', 'b7_scenario_benefits'], none),
        ('B.7.b', 'Results of the sensitivity analyses', none,
            ["b7_scenario_benefits where scenario <> 'main'", 'b6_indicators', 'b6_climate_year_benefits'], 'no_sensitivity'),
    ]) %}
    {% for item in nodal %}{% do items.append(('II.1.' ~ item[0],) + item[1:]) %}{% endfor %}
    {% do items.extend([
        ('II.1.g', 'Network model', 'Scenario', grid, none),
        ('II.1.h', 'Coordinates of all nodes', 'Node',
            ['a1_nodes where longitude_deg is not null and latitude_deg is not null'], 'no_coordinates'),
    ]) %}
    {{ return(items) }}
{% endmacro %}
