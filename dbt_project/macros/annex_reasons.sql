{# Why an item of the annexes may be absent or incomplete: a name, when it holds, and the reason. #}
{% macro annex_reasons() %}
    {{ return([
        ('no_sensitivity', has_no('climate_years', "scenario <> 'main'"), 'The study has no sensitivity.'),
        ('no_variation',
            has_no('settings', "setting <> 'sensitivities' group by setting having count(distinct [setting_value]) > 1"),
            'The study has no sensitivity that differs from the main study.'),
        ('no_earlier_grid', 'true',
            'The grid of the year when the review starts is not an input, so the TSOs must supply this list. '
            ~ 'a6_notes names what is out of service in the target year.'),
        ('no_branch', has_no('branches'), 'The grid has no line or transformer.'),
        ('no_generation_series', has_no('generators', 'max_output_series is not null'),
            'No generator has an availability that varies.'),
        ('no_ramp', has_no('generators', 'coalesce(ramp_up_mw_per_h, ramp_down_mw_per_h) is not null'),
            'No generator has a limit on its ramps.'),
        ('no_commitment', has_no('commitments'), 'No generator is switched on and off.'),
        ('no_cost_parts', 'true',
            'The marginal cost and the emissions of each unit are published. The parts for fuel, CO2, and operation '
            ~ 'and maintenance are not stored: they follow from the input files in a6_input_files, where those give them.'),
        ('no_response', has_no('demand_response'), 'The study has no explicit demand response.'),
        ('reserves_by_area', 'true',
            'A requirement exists only where the study gives one. It is set by country or market node, '
            ~ 'and not by technology or bidding zone.'),
        ('no_border', has_no('border_results'), 'No configuration has a border between zones.'),
        ('no_action_plan', has_no('maczt_targets'), 'The study gives no action plan or derogation.'),
        ('no_cnec', has_no('cnec_results'), 'No configuration has a CNEC.'),
        ('own_threshold',
            'not ' ~ has_no('settings', "setting = 'capacity.ptdf_threshold' and try_cast(setting_value as double) <> 0.1"),
            'One threshold holds for all TSOs. It differs from the default of 10%, and the TSOs must supply the reason.'),
        ('no_constraint', has_no('allocation_constraints'), 'The study gives no allocation constraint.'),
        ('no_constraint_in_force', has_no('constraint_results'), 'No allocation constraint holds in any MTU.'),
        ('no_ntc_border', has_no('border_results', "border_kind <> 'flow_based'"), 'No border is allocated by NTC.'),
        ('no_capacity_action', has_no('capacity_actions'), 'Capacity calculation applied no remedial action.'),
        ('no_store', has_no('stores'), 'The study has no storage unit.'),
        ('no_violation', has_no('violations', "stage = 'market'"), 'The market violates no limit.'),
        ('no_history', has_no('redispatch_history'), 'The study gives no redispatch_history.'),
        ('sampled_days', 'not ' ~ has_no('representative_days', 'day <> representative_day'),
            'Only the representative days are redispatched (Article 9(12)).'),
        ('no_active_constraint', has_no('nodal_constraints'), 'No network constraint binds in the nodal run.'),
        ('no_coordinates', 'not ' ~ has_no('nodes', 'longitude_deg is null or latitude_deg is null'),
            'The grid gives no coordinates for some or all of its nodes.'),
    ]) }}
{% endmacro %}

{% macro has_no(raw_table, condition='true') -%}
    not exists (select 1 from {{ source('raw', raw_table) }} where {{ condition }})
{%- endmacro %}
