unit_tests:
  - name: a_short_horizon_is_weighted_up_to_a_year
    description: Weights 1 and 3 are a quarter and three quarters of 8,760 hours, over 1 and 2 MTUs.
    model: int_year_weights
    given:
      - input: source('raw', 'climate_years')
        rows:
          - {scenario: main, climate_year: 1995, weight: 1}
          - {scenario: main, climate_year: 2009, weight: 3}
          - {scenario: dry, climate_year: 1995, weight: 5}
      - input: source('raw', 'mtus')
        rows:
          - {scenario: main, climate_year: 1995}
          - {scenario: main, climate_year: 2009}
          - {scenario: main, climate_year: 2009}
          - {scenario: dry, climate_year: 1995}
    expect:
      rows:
        - {scenario: main, climate_year: 1995, annual_factor: 2190}
        - {scenario: main, climate_year: 2009, annual_factor: 3285}
        - {scenario: dry, climate_year: 1995, annual_factor: 8760}

  - name: only_the_eu_counts_and_scenarios_stay_apart
    description: Germany gains (5 - 2 + 1 + 3) x 10. The sensitivity and Switzerland stay apart.
    model: int_country_benefits
    given:
      - &configurations
        input: source('raw', 'configurations')
        rows:
          - {configuration: today, is_status_quo: true, position: 1}
          - {configuration: split, is_status_quo: false, position: 2}
      - &weights
        input: ref('int_year_weights')
        rows:
          - {scenario: main, climate_year: 1, annual_factor: 10}
          - {scenario: dry, climate_year: 1, annual_factor: 10}
      - &no_further {input: "ref('int_further_benefits')", rows: []}
      - input: ref('country_welfare')
        format: csv
        rows: |
          scenario,climate_year,mtu_start_utc,configuration,country,consumer_surplus_eur,producer_surplus_eur,congestion_revenue_eur,rao_cost_eur
          main,1,2030-01-01,today,DE,100,20,0,4
          main,1,2030-01-01,split,DE,105,18,1,1
          main,1,2030-01-01,today,CH,50,0,0,0
          main,1,2030-01-01,split,CH,41,0,0,0
          dry,1,2030-01-01,today,DE,0,0,0,0
          dry,1,2030-01-01,split,DE,999,0,0,0
    expect:
      rows:
        - {scenario: main, configuration: today, country: DE, benefit_eur_per_year: 0, is_counted: true}
        - {scenario: main, configuration: split, country: DE, benefit_eur_per_year: 70, is_counted: true}
        - {scenario: main, configuration: today, country: CH, benefit_eur_per_year: 0, is_counted: false}
        - {scenario: main, configuration: split, country: CH, benefit_eur_per_year: -90, is_counted: false}
        - {scenario: dry, configuration: today, country: DE, benefit_eur_per_year: 0, is_counted: true}
        - {scenario: dry, configuration: split, country: DE, benefit_eur_per_year: 9990, is_counted: true}

  - name: further_benefits_join_the_sum_in_their_climate_year
    description: The 8 of criterion 2 is the first year's. The 100 of 15a is spread by weight.
    model: int_country_benefits
    given:
      - *configurations
      - input: ref('int_year_weights')
        rows:
          - {scenario: main, climate_year: 1, weight_share: 0.25, annual_factor: 1}
          - {scenario: main, climate_year: 2, weight_share: 0.75, annual_factor: 3}
      - input: ref('int_further_benefits')
        rows:
          - {scenario: main, climate_year: 1, configuration: split, country: DE, criterion: "2", benefit_eur_per_year: 8}
          - {scenario: main, configuration: split, country: DE, criterion: 15a, benefit_eur_per_year: 100}
      - input: ref('country_welfare')
        format: csv
        rows: |
          scenario,climate_year,mtu_start_utc,configuration,country,consumer_surplus_eur,producer_surplus_eur,congestion_revenue_eur,rao_cost_eur
          main,1,2030-01-01,today,DE,0,0,0,0
          main,1,2030-01-01,split,DE,1,0,0,0
          main,2,2030-01-01,today,DE,0,0,0,0
          main,2,2030-01-01,split,DE,0,0,0,0
    expect:
      rows:
        - {climate_year: 1, configuration: today, benefit_eur_per_year: 0}
        - {climate_year: 2, configuration: today, benefit_eur_per_year: 0}
        - {climate_year: 1, configuration: split, benefit_eur_per_year: 34}
        - {climate_year: 2, configuration: split, benefit_eur_per_year: 75}

  - name: a_study_with_no_eu_country_counts_whole
    model: int_country_benefits
    given:
      - *no_further
      - *configurations
      - *weights
      - input: ref('country_welfare')
        rows:
          - {scenario: main, climate_year: 1, mtu_start_utc: 2030-01-01, configuration: today, country: US}
    expect:
      rows:
        - {country: US, is_eu: false, is_counted: true}

  - name: the_tolerance_is_the_gaps_of_both_cases
    description: >-
      (3 + 1 + 2) x 10. Base cases do not count. System cost is 10 + 2 million, so a benefit of 13
      stands. The third country's loss is shown apart.
    model: benefits
    given:
      - *configurations
      - *weights
      - &no_sample {input: "ref('int_sample_weights')", rows: []}
      - &solves
        input: source('raw', 'solves')
        format: csv
        rows: |
          scenario,climate_year,configuration,step,objective_eur,bound_eur
          main,1,today,capacity,500,0
          main,1,today,market,1000000,999997
          main,1,today,redispatch,50,49
          main,1,split,market,1000000,999998
          dry,1,split,market,500,0
      - &redispatch
        input: ref('configuration_summaries')
        rows:
          - {configuration: today, rao_cost_eur_per_year: 2000000}
      - input: ref('country_benefits')
        rows:
          - {configuration: today, is_counted: true, benefit_eur_per_year: 0}
          - {configuration: split, is_counted: true, benefit_eur_per_year: 13}
          - {configuration: split, is_counted: false, benefit_eur_per_year: -90}
    expect:
      format: csv
      rows: |
        configuration,benefit_eur_per_year,third_country_benefit_eur_per_year,tolerance_eur_per_year
        today,0,,0
        split,13,-90,60

  - name: a_benefit_under_a_millionth_of_system_cost_is_zero
    model: benefits
    given:
      - *configurations
      - *weights
      - *no_sample
      - *solves
      - *redispatch
      - input: ref('country_benefits')
        rows:
          - {configuration: today, is_counted: true, benefit_eur_per_year: 0}
          - {configuration: split, is_counted: true, benefit_eur_per_year: 11}
    expect:
      rows:
        - {configuration: today, benefit_eur_per_year: 0}
        - {configuration: split, benefit_eur_per_year: 0}

  - name: a_countrys_benefit_is_the_main_studys
    model: country_benefits
    given:
      - &parts
        input: ref('int_country_benefits')
        format: csv
        rows: |
          scenario,climate_year,configuration,country,weight_share,benefit_eur_per_year,is_counted
          main,1,split,DE,0.25,10,true
          main,2,split,DE,0.75,60,true
          main,2,split,CH,0.75,-90,false
          dry,1,split,DE,1,-3,true
    expect:
      rows:
        - {country: DE, benefit_eur_per_year: 70}
        - {country: CH, benefit_eur_per_year: -90}

  - name: a_climate_years_benefit_is_that_of_a_whole_year
    description: A part of 10 at a quarter of the weight is 40 a year.
    model: climate_year_benefits
    given:
      - *parts
    expect:
      rows:
        - {scenario: main, climate_year: 1, benefit_eur_per_year: 40}
        - {scenario: main, climate_year: 2, benefit_eur_per_year: 80}
        - {scenario: dry, climate_year: 1, benefit_eur_per_year: -3}

  - name: a_negligible_benefit_in_a_sensitivity_is_zero
    model: scenario_benefits
    given:
      - *parts
      - input: ref('benefits')
        rows:
          - {configuration: split, negligible_eur_per_year: 5}
    expect:
      rows:
        - {scenario: main, benefit_eur_per_year: 70}
        - {scenario: dry, benefit_eur_per_year: 0}
