unit_tests:
  - name: a_benefit_or_a_lead_within_the_tolerance_gets_a_warning
    description: The lead is 100 - 30 = 70, against a tolerance of 80. So is the second's benefit.
    model: int_ranking_findings
    given:
      - &ranking
        input: ref('ranking')
        format: csv
        rows: |
          rank,configuration,acceptability,is_recommended,is_default_choice
          1,best,pending,true,true
          2,good,pending,false,false
          3,today,status_quo,false,false
      - input: ref('benefits')
        format: csv
        rows: |
          configuration,is_status_quo,benefit_eur_per_year,tolerance_eur_per_year,solver_gap_eur_per_year,negligible_eur_per_year
          best,false,100,80,40,1
          good,false,30,80,40,1
          today,true,0,0,40,1
    expect:
      rows:
        - {subject: source of the benefit, makes_provisional: false}
        - {subject: acceptability pending, makes_provisional: true}
        - {subject: benefit within tolerance, makes_provisional: false}
        - {subject: lead within tolerance, makes_provisional: false}

  - name: a_clear_lead_gets_no_warning
    model: int_ranking_findings
    given:
      - *ranking
      - input: ref('benefits')
        format: csv
        rows: |
          configuration,is_status_quo,benefit_eur_per_year,tolerance_eur_per_year,solver_gap_eur_per_year,negligible_eur_per_year
          best,false,100,20,10,1
          good,false,30,20,10,1
          today,true,0,0,10,1
    expect:
      rows:
        - {subject: source of the benefit}
        - {subject: lead}
        - {subject: acceptability pending}

  - name: a_gain_at_the_cost_of_a_third_country_gets_a_warning
    description: Over the whole grid the best gains 100 - 90, and the second 30.
    model: int_ranking_findings
    given:
      - *ranking
      - input: ref('benefits')
        format: csv
        rows: |
          configuration,is_status_quo,benefit_eur_per_year,third_country_benefit_eur_per_year,negligible_eur_per_year
          best,false,100,-90,1
          good,false,30,0,1
          today,true,0,0,1
    expect:
      rows:
        - {subject: source of the benefit}
        - {subject: lead}
        - {subject: acceptability pending}
        - {subject: third countries change the result}

  - name: an_unacceptable_configuration_is_no_rival
    model: int_ranking_findings
    given:
      - input: ref('ranking')
        format: csv
        rows: |
          rank,configuration,acceptability,is_recommended,is_default_choice
          1,best,unacceptable,false,false
          2,good,acceptable,true,true
          3,today,status_quo,false,false
      - input: ref('benefits')
        format: csv
        rows: |
          configuration,is_status_quo,benefit_eur_per_year,third_country_benefit_eur_per_year,negligible_eur_per_year
          best,false,100,0,1
          good,false,30,0,1
          today,true,0,0,1
    expect:
      rows:
        - {subject: source of the benefit}
        - {subject: rejected}

  - name: no_costs_no_payback_a_loss_and_a_losing_part_each_get_a_warning
    model: int_assessment_findings
    given:
      - input: source('raw', 'generators')
        rows:
          - {scenario: main, marginal_cost_eur_per_mwh: 0}
          - {scenario: dear, marginal_cost_eur_per_mwh: 50}
      - input: ref('ranking')
        format: csv
        rows: |
          configuration,is_status_quo,is_recommended,benefit_eur_per_year,is_paid_back
          both,false,true,10,false
          poor,false,false,-1,
      - input: ref('scenario_benefits')
        rows:
          - {scenario: dear, configuration: both, benefit_eur_per_year: -1}
      - input: source('raw', 'combinations')
        rows:
          - {configuration: both, part_configuration: poor}
    expect:
      rows:
        - {subject: no generation costs, finding_kind: warning, makes_provisional: true}
        - {subject: minimum lifetime, finding_kind: warning, makes_provisional: false}
        - {subject: loss in a sensitivity, finding_kind: warning, makes_provisional: false}
        - {subject: combined without a gain, finding_kind: warning, makes_provisional: false}

  - name: frictionless_redispatch_makes_the_recommendation_provisional
    model: int_study_findings
    given:
      - input: source('raw', 'settings')
        rows:
          - {scenario: main, setting: redispatch.upward_markup_share, setting_value: "0.0"}
          - {scenario: main, setting: redispatch.markups, setting_value: "[]"}
          - {scenario: main, setting: market.random_markup_eur_per_mwh, setting_value: "1"}
      - input: ref('int_year_weights')
        rows:
          - {scenario: main, horizon_hours: 168}
      - {input: "ref('configuration_summaries')", rows: []}
      - &no_costs {input: "ref('redispatch_costs')", rows: []}
      - &no_countries {input: "ref('country_benefits')", rows: []}
    expect:
      rows:
        - {subject: frictionless redispatch, finding_kind: warning, makes_provisional: true}
        - {subject: short horizon, finding_kind: warning, makes_provisional: false}

  - name: a_markup_for_one_technology_is_friction_and_negative_days_are_counted
    model: int_study_findings
    given:
      - input: source('raw', 'settings')
        rows:
          - scenario: main
            setting: redispatch.markups
            setting_value: '[{"technology": "gas", "upward_markup_share": 0.05}]'
      - input: ref('int_year_weights')
        rows:
          - {scenario: main, horizon_hours: 8760}
      - input: ref('configuration_summaries')
        format: csv
        rows: |
          configuration,upward_mwh_per_year,downward_mwh_per_year,markup_cost_eur_per_year,negative_cost_day_count
          today,10,10,25,2
      - *no_costs
      - *no_countries
    expect:
      rows:
        - message: >-
            Redispatch has a negative cost on 2 days in "today". One violation re-optimises the
            whole day, which can improve on the market's schedule.
