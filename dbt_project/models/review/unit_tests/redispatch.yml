unit_tests:
  - name: a_representative_day_counts_for_each_day_that_it_stands_for
    model: int_sample_weights
    given:
      - input: source('raw', 'mtus')
        format: csv
        rows: |
          scenario,climate_year,mtu_start_utc,day,week
          main,1,2030-01-01 05:00:00,2030-01-01,1
          main,1,2030-01-02 05:00:00,2030-01-02,1
          main,1,2030-01-02 06:00:00,2030-01-02,1
          main,2,2030-01-01 05:00:00,2030-01-01,1
      - input: source('raw', 'representative_days')
        format: csv
        rows: |
          scenario,climate_year,day,representative_day
          main,1,2030-01-01,2030-01-02
          main,1,2030-01-02,2030-01-02
      - {input: "source('raw', 'representative_weeks')", rows: []}
    expect:
      format: csv
      rows: |
        climate_year,representative_mtu_utc,is_simulated,represented_day_count,represented_week_count
        1,2030-01-02 05:00:00,false,0,1
        1,2030-01-02 05:00:00,true,2,1
        1,2030-01-02 06:00:00,true,2,1
        2,2030-01-01 05:00:00,true,1,1

  - name: availability_follows_pooled_energy_or_a_countrys_own_peak
    description: >-
      Germany and France paid 600 for 300 MWh, so 2 EUR/MWh each: Germany's (10 x 3 + 20) x 2 MWh
      cost 200. Poland paid 1,000 for a peak of 50 MW, and now peaks at 30 + 10: 800, shared by the
      energy of its scopes, 90 to 30 + 30. Italy has no history, and so no row.
    model: int_availability_costs
    given:
      - input: source('raw', 'redispatch_history')
        format: csv
        rows: |
          scenario,country,availability_formula,historical_cost_eur,historical_upward_mwh,historical_peak_mw
          main,DE,energy,500,100,
          main,FR,energy,100,200,
          main,PL,peak,1000,999,50
      - input: ref('int_year_weights')
        rows:
          - {scenario: main, climate_year: 1, horizon_hours: 4380}
      - input: ref('int_scope_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,represented_day_count,scope,country,upward_mw
          main,1,c,2030-01-01,3,a,DE,10
          main,1,c,2030-01-02,1,a,DE,20
          main,1,c,2030-01-01,3,a,FR,0
          main,1,c,2030-01-01,3,a,IT,7
          main,1,c,2030-01-01,3,a,PL,30
          main,1,c,2030-01-01,3,b,PL,10
          main,1,c,2030-01-02,1,b,PL,30
    expect:
      format: csv
      rows: |
        scope,country,availability_cost_eur_per_year
        a,DE,200
        a,FR,0
        a,PL,480
        b,PL,320

  - name: a_day_that_is_not_simulated_costs_what_its_representative_does_in_each_scope
    model: redispatch_costs
    given:
      - input: ref('int_sample_weights')
        format: csv
        rows: |
          scenario,climate_year,day,representative_day,is_simulated
          main,1,2030-01-01,2030-01-02,false
          main,1,2030-01-02,2030-01-02,true
      - input: ref('int_scope_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,day,scope,country,redispatch_cost_eur
          main,1,c,2030-01-02,a,DE,50
          main,1,c,2030-01-02,a,FR,-20
          main,1,c,2030-01-02,b,PL,7
      - input: ref('int_availability_costs')
        rows:
          - {scenario: main, climate_year: 1, configuration: c, scope: a, availability_cost_eur_per_year: 17520}
    expect:
      format: csv
      rows: |
        day,scope,rao_cost_eur,availability_cost_eur,is_simulated
        2030-01-01,a,30,2,false
        2030-01-01,b,7,,false
        2030-01-02,a,30,2,true
        2030-01-02,b,7,,true

  - name: a_nodes_redispatch_is_booked_to_its_scope
    model: int_scope_results
    given:
      - input: ref('int_sample_weights')
        rows:
          - {scenario: main, climate_year: 1, mtu_start_utc: 2030-01-01, week: 1, is_simulated: true}
      - input: ref('stg_units')
        rows:
          - {scenario: main, unit: u, kind: generator, node: a}
      - input: source('raw', 'nodes')
        rows:
          - {scenario: main, node: a, country: DE}
          - {scenario: main, node: b, country: DE}
      - input: source('raw', 'node_scopes')
        rows:
          - {scenario: main, climate_year: 1, configuration: c, week: 1, node: a, scope: north}
      - input: source('raw', 'unit_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,unit,kind,market_mw,after_redispatch_mw,redispatch_cost_eur
          main,1,c,2030-01-01,u,generator,10,15,70
      - input: source('raw', 'node_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,node,redispatch_cost_eur
          main,1,c,2030-01-01,a,1
          main,1,c,2030-01-01,b,400
    expect:
      format: csv
      rows: |
        scope,upward_mw,redispatch_cost_eur
        north,5,71
        all,0,400
