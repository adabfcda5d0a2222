unit_tests:
  - name: redispatch_cannot_use_a_fixed_unit_or_one_that_is_off_over_midnight
    description: >-
      Two days of two MTUs each. The fixed unit's 10 MW count in all four. The slow unit needs an
      hour's notice and is off over midnight, so its 100 MW count in the MTU on either side, but not
      in the last, after which there is no midnight. The running unit never counts. (40 + 200) / 4.
    model: b2_available_generation
    given:
      - input: source('raw', 'mtus')
        format: csv
        rows: |
          scenario,climate_year,mtu_start_utc,day
          main,1,2030-01-01 22:00:00,2030-01-01
          main,1,2030-01-01 23:00:00,2030-01-01
          main,1,2030-01-02 00:00:00,2030-01-02
          main,1,2030-01-02 01:00:00,2030-01-02
      - input: source('raw', 'generators')
        format: csv
        rows: |
          scenario,unit,node,is_fixed_in_redispatch
          main,fixed,n,true
          main,slow,n,false
          main,running,n,false
      - input: source('raw', 'commitments')
        format: csv
        rows: |
          scenario,unit,start_up_hours,shut_down_hours,is_initially_on
          main,slow,1,0,true
          main,running,1,1,true
      - input: source('raw', 'unit_results')
        format: sql
        rows: |
          select 'main' as scenario, 1 as climate_year, 'c' as configuration, 'generator' as kind, *
          from (values ('fixed', 10, null), ('slow', 100, 0), ('running', 1000, 1))
              as units (unit, available_mw, on_share),
              range(timestamp '2030-01-01 22:00', timestamp '2030-01-02 02:00', interval 1 hour)
              as hours (mtu_start_utc)
      - input: ref('stg_node_areas')
        rows: [{scenario: main, configuration: c, node: n, zone: Z}]
      - input: ref('int_area_results')
        format: sql
        rows: |
          select 'main' as scenario, 1 as climate_year, 'c' as configuration, 'Z' as zone,
              1110 as available_mw, 1200 as capacity_mw, mtu_start_utc
          from range(timestamp '2030-01-01 22:00', timestamp '2030-01-02 02:00', interval 1 hour)
              as hours (mtu_start_utc)
    expect:
      rows:
        - {zone: Z, mean_available_mw: 1110, mean_not_redispatchable_mw: 60, mean_unavailable_mw: 90}

  - name: the_last_matching_mark_up_counts_and_the_rest_is_inherited
    model: a2_redispatch_markups
    given:
      - input: source('raw', 'settings')
        rows:
          - {scenario: main, setting: redispatch.upward_markup_share, setting_value: "0.25"}
          - {scenario: main, setting: redispatch.downward_markup_share, setting_value: "0.125"}
          - scenario: main
            setting: redispatch.markups
            setting_value: >-
              [{"technology": "gas", "upward_markup_share": 0.5, "downward_markup_share": 1},
              {"country": "FR", "upward_markup_share": 0.75, "downward_markup_share": null}]
      - input: source('raw', 'nodes')
        rows: [{scenario: main, node: d, country: DE}, {scenario: main, node: f, country: FR}]
      - input: ref('stg_units')
        format: csv
        rows: |
          scenario,unit,node,technology
          main,German coal,d,coal
          main,German gas,d,gas
          main,French gas,f,gas
    expect:
      format: csv
      rows: |
        unit,upward_markup_share,downward_markup_share
        German coal,0.25,0.125
        German gas,0.5,1
        French gas,0.75,1

  - name: the_eus_welfare_leaves_out_third_countries_unless_there_are_only_those
    model: b2_eu_welfare
    given:
      - input: ref('int_area_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,country,utility_eur,generation_cost_eur
          main,1,c,2030-01-01,DE,100,10
          main,1,c,2030-01-01,DE,200,20
          main,1,c,2030-01-01,CH,400,40
          alps,1,c,2030-01-01,CH,400,40
      - input: ref('country_welfare')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,country,welfare_eur
          main,1,c,2030-01-01,DE,250
          main,1,c,2030-01-01,CH,380
          alps,1,c,2030-01-01,CH,360
    expect:
      format: csv
      rows: |
        scenario,welfare_eur,utility_eur,generation_cost_eur
        main,250,300,30
        alps,360,400,40
