unit_tests:
  - name: a_flow_based_border_imports_a_share_of_its_ratings_or_what_the_market_sends
    description: >-
      Half of a 400 MW line derated to 50%; the other line is open. The market sends 150 MW to B,
      and a link adds 30 and 20.
    model: int_zone_neighbours
    given:
      - input: ref('stg_element_zones')
        format: csv
        rows: |
          scenario,configuration,element,kind,from_zone,to_zone
          main,c,x,line,B,A
          main,c,y,line,A,B
      - input: source('raw', 'branches')
        format: csv
        rows: |
          scenario,element,kind,rating_mw,rating_series
          main,x,line,400,s
          main,y,line,900,
      - input: source('raw', 'topology_changes')
        format: csv
        rows: |
          scenario,configuration,element,kind,is_closed
          main,,y,line,false
          main,,x,line,false
          main,c,x,line,true
      - input: source('raw', 'settings')
        format: csv
        rows: |
          scenario,setting,setting_value
          main,capacity.ntc_share,0.5
      - input: source('raw', 'mtus')
        format: csv
        rows: |
          scenario,climate_year,mtu_start_utc
          main,1,2030-01-01
      - input: source('raw', 'series')
        format: csv
        rows: |
          scenario,climate_year,mtu_start_utc,series,factor
          main,1,2030-01-01,s,0.5
      - input: ref('border_exchanges')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,from_zone,to_zone,exchange_mw,forward_ntc_mw,backward_ntc_mw,price_spread_eur_per_mwh
          main,1,c,2030-01-01,A,B,150,,,0.001
          main,1,c,2030-01-01,A,B,0,30,20,0.001
    expect:
      format: csv
      rows: |
        zone,neighbour,import_mw,is_coupled
        B,A,180,true
        A,B,120,true

  - name: what_nobody_owns_has_no_owner
    description: >-
      A quarter of one unit is owned, and nothing of the other.
    model: int_holdings
    given:
      - input: source('raw', 'unit_owners')
        format: csv
        rows: |
          scenario,unit,kind,owner,owner_share
          main,u,generator,f,0.25
      - input: ref('stg_units')
        format: csv
        rows: |
          scenario,unit,kind,node,capacity_mw
          main,u,generator,n,400
          main,u,storage,n,50
      - input: ref('stg_node_areas')
        format: csv
        rows: |
          scenario,configuration,node,zone
          main,c,n,A
    expect:
      format: csv
      rows: |
        kind,owner,capacity_mw
        generator,f,100
        generator,,300
        storage,,50

  - name: hhi_follows_the_hourly_price_area
    description: >-
      At first A and B have one price: (400² + 300² + 450² x 1) / (800 + 450)². C has (200² + 200²
      x 25/64) / 400². Then one price reaches from A through C to B: (400² + 300² + 200²) / 1000².
    model: int_hourly_hhi
    given:
      - input: ref('int_holdings')
        format: csv
        rows: |
          scenario,configuration,zone,owner,capacity_mw
          main,c,A,f,300
          main,c,A,,100
          main,c,B,f,100
          main,c,B,g,300
          main,c,C,h,200
      - input: source('raw', 'zone_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,zone
          main,1,c,2030-01-01,A
          main,1,c,2030-01-01,B
          main,1,c,2030-01-01,C
          main,1,c,2030-01-02,A
          main,1,c,2030-01-02,B
          main,1,c,2030-01-02,C
      - input: ref('int_zone_neighbours')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,zone,neighbour,import_mw,is_coupled
          main,1,c,2030-01-01,A,B,70,true
          main,1,c,2030-01-01,B,A,70,true
          main,1,c,2030-01-01,B,C,450,false
          main,1,c,2030-01-01,C,B,200,false
          main,1,c,2030-01-02,A,C,70,true
          main,1,c,2030-01-02,C,A,70,true
          main,1,c,2030-01-02,B,C,450,true
          main,1,c,2030-01-02,C,B,200,true
    expect:
      format: csv
      rows: |
        mtu_start_utc,zone,price_area,hhi_points
        2030-01-01,A,A,2896
        2030-01-01,B,A,2896
        2030-01-01,C,C,3476.5625
        2030-01-02,A,A,2900
        2030-01-02,B,A,2900
        2030-01-02,C,A,2900

  - name: rsi_leaves_out_the_largest_firm_and_counts_imports_and_reserves
    description: >-
      A has (100 + 500 unowned + 50 imported) / (600 + 3/4 of 200 + 50). B has only imports, 125 /
      (200 + 50).
    model: int_hourly_rsi
    given:
      - input: ref('int_holdings')
        format: csv
        rows: |
          scenario,configuration,unit,kind,zone,owner,owner_share
          main,c,u,generator,A,f,0.75
          main,c,u,generator,A,g,0.25
          main,c,v,generator,A,,1
      - input: source('raw', 'unit_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,unit,kind,available_mw
          main,1,c,2030-01-01,u,generator,400
          main,1,c,2030-01-01,v,generator,500
      - input: ref('int_zone_neighbours')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,zone,import_mw
          main,1,c,2030-01-01,A,50
          main,1,c,2030-01-01,B,125
      - input: source('raw', 'node_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,node,load_mw
          main,1,c,2030-01-01,a,600
          main,1,c,2030-01-01,b,200
      - input: source('raw', 'nodes')
        format: csv
        rows: |
          scenario,node,country,market_node
          main,a,DE,DE01
          main,b,DE,
      - input: source('raw', 'node_zones')
        format: csv
        rows: |
          configuration,node,zone
          c,a,A
          c,b,B
      - input: source('raw', 'reserve_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,stage,area,direction,reserve_mw
          main,1,c,2030-01-01,market,DE,up,200
          main,1,c,2030-01-01,market,DE01,up,50
          main,1,c,2030-01-01,market,DE,down,90
          main,1,c,2030-01-01,redispatch,DE,up,200
    expect:
      format: csv
      rows: |
        zone,rsi_ratio
        A,0.8125
        B,0.5

  - name: concentration_weighs_climate_years_and_is_unknown_without_owners
    description: >-
      The years weigh 3 to 1. No owner is given in B's country.
    model: zone_concentration
    given:
      - input: ref('stg_node_areas')
        format: csv
        rows: |
          scenario,configuration,zone,country
          main,c,A,DE
          main,c,B,FR
      - input: ref('int_holdings')
        format: csv
        rows: |
          scenario,country,owner,capacity_mw
          main,DE,f,1
          main,FR,,1
      - input: ref('int_hourly_hhi')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,zone,hhi_points
          main,1,c,2030-01-01,A,1000
          main,2,c,2030-01-01,A,3000
          main,1,c,2030-01-01,B,0
      - input: ref('int_hourly_rsi')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,zone,rsi_ratio
          main,1,c,2030-01-01,A,1
          main,2,c,2030-01-01,A,0.5
          main,1,c,2030-01-01,B,2
      - input: ref('int_year_weights')
        format: csv
        rows: |
          scenario,climate_year,annual_factor
          main,1,6570
          main,2,2190
    expect:
      format: csv
      rows: |
        zone,hhi_points,rsi_ratio,pivotal_time_share
        A,1500,0.875,0.25
        B,,,
