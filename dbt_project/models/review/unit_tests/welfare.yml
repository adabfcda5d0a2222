unit_tests:
  - name: stores_and_spill_are_booked_to_producers_and_shed_load_pays_nothing
    description: >-
      Of 100 MW, 4 are shed, 8 respond and elasticity adds 2, so 90 are served. Redispatch calls 3
      more of response. At 20 EUR/MWh, consumers keep 9,000 - 1,800. Producers deliver
      130 - 25 - 5 = 100 MW, and keep 2,000 - 1,300 - 50. The 10 MW exported bring in 200. Redispatch
      costs 70 in fuel and 400 in shed load.
    model: int_area_results
    given:
      - input: ref('stg_node_areas')
        rows:
          - {scenario: main, configuration: c, node: a, zone: Z, country: DE}
      - input: ref('stg_units')
        rows:
          - {scenario: main, unit: u, kind: generator, node: a}
          - {scenario: main, unit: u, kind: storage, node: a}
      - input: source('raw', 'unit_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,unit,kind,market_mw,generation_cost_eur,redispatch_cost_eur
          main,1,c,2030-01-01,u,generator,130,1300,70
          main,1,c,2030-01-01,u,storage,-25,0,0
      - input: source('raw', 'node_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,node,load_mw,load_shedding_mw,spill_mw,utility_eur,spill_cost_eur,redispatch_cost_eur,demand_response_mw,demand_response_after_redispatch_mw,elastic_response_mw
          main,1,c,2030-01-01,a,100,4,5,9000,50,400,8,11,-2
      - input: source('raw', 'zone_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,zone,price_eur_per_mwh
          main,1,c,2030-01-01,Z,20
    expect:
      format: csv
      rows: |
        consumer_surplus_eur,producer_surplus_eur,net_payment_eur,redispatch_cost_eur,upward_mw
        7200,650,-200,470,3

  - name: congestion_revenue_goes_half_to_each_side_then_by_load
    description: Borders worth 300 and 100 give A 3/8, B 1/2 and C 1/8. B is 3/4 German.
    model: int_congestion_keys
    given:
      - input: ref('border_exchanges')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,from_zone,to_zone,exchange_mw,price_spread_eur_per_mwh
          main,1,c,2030-01-01,A,B,30,10
          main,1,c,2030-01-01,B,C,-20,5
      - input: source('raw', 'zone_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,zone
          main,1,c,2030-01-01,A
          main,1,c,2030-01-01,B
          main,1,c,2030-01-01,C
      - input: ref('int_area_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,zone,country,load_mw
          main,1,c,2030-01-01,A,DE,0
          main,1,c,2030-01-01,B,DE,30
          main,1,c,2030-01-01,B,LU,10
          main,1,c,2030-01-01,C,FR,99
    expect:
      rows:
        - {country: DE, congestion_share: 0.75}
        - {country: LU, congestion_share: 0.125}
        - {country: FR, congestion_share: 0.125}

  - name: redispatch_cost_goes_to_the_countries_that_are_overloaded
    description: A German line and a tie line are each 10 MW over. The next day goes by load.
    model: int_redispatch_keys
    given:
      - input: source('raw', 'mtus')
        rows:
          - {scenario: main, climate_year: 1, mtu_start_utc: 2030-01-01, day: 2030-01-01}
          - {scenario: main, climate_year: 1, mtu_start_utc: 2030-01-02, day: 2030-01-02}
      - input: source('raw', 'nodes')
        rows:
          - {scenario: main, node: a, country: DE}
          - {scenario: main, node: b, country: DE}
          - {scenario: main, node: c, country: FR}
      - input: ref('stg_elements')
        rows:
          - {scenario: main, element: inner, kind: line, from_node: a, to_node: b}
          - {scenario: main, element: tie, kind: line, from_node: b, to_node: c}
      - input: ref('int_overloads')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,element,kind,excess_mw
          main,1,c,2030-01-01,inner,line,10
          main,1,c,2030-01-01,tie,line,10
      - input: ref('int_area_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,country,load_mw
          main,1,c,2030-01-01,DE,10
          main,1,c,2030-01-01,FR,70
          main,1,c,2030-01-02,DE,10
          main,1,c,2030-01-02,FR,70
    expect:
      rows:
        - {day: 2030-01-01, country: DE, redispatch_share: 0.75}
        - {day: 2030-01-01, country: FR, redispatch_share: 0.25}
        - {day: 2030-01-02, country: DE, redispatch_share: 0.125}
        - {day: 2030-01-02, country: FR, redispatch_share: 0.875}
