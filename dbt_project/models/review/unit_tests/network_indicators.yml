unit_tests:
  - name: a_congestion_is_undetected_unless_that_element_or_its_border_limits_the_market
    description: >-
      Line a is overloaded with no shadow price, and its worst state has 30 MW of loop flow on 100.
      Line b binds under outage x, where the loop flow is 20, though y loads it more. Line c is on a
      border whose NTC binds backwards on the 1st, and is full without a spread on the 2nd; its loop
      flow relieves.
    model: congestions
    given:
      - input: source('raw', 'cnec_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,cne,kind,contingency,is_cross_zonal,shadow_price_eur_per_mw
          main,1,k,2030-01-01,a,line,,false,0
          main,1,k,2030-01-01,b,line,x,false,5
          main,1,k,2030-01-01,b,line,y,false,0
      - input: ref('stg_element_zones')
        format: csv
        rows: |
          scenario,configuration,element,kind,from_zone,to_zone
          main,k,c,line,B,A
          main,k,d,link,A,B
      - input: ref('border_exchanges')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,from_zone,to_zone,border_kind,exchange_mw,forward_ntc_mw,backward_ntc_mw,price_spread_eur_per_mwh
          main,1,k,2030-01-01,A,B,ntc,-50,80,50,-3
          main,1,k,2030-01-02,A,B,ntc,-50,80,50,0
          main,1,k,2030-01-01,A,B,hvdc,-10,20,20,-3
      - input: ref('int_overloads')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,element,kind,excess_mw
          main,1,k,2030-01-01,a,line,60
          main,1,k,2030-01-01,c,line,5
          main,1,k,2030-01-01,n,island,9
      - input: source('raw', 'flow_parts')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,stage,element,kind,contingency,fmax_mw,flow_mw,loop_flow_mw
          main,1,k,2030-01-01,market,a,line,,100,95,50
          main,1,k,2030-01-01,market,a,line,x,100,150,30
          main,1,k,2030-01-01,redispatch,a,line,x,100,160,70
          main,1,k,2030-01-01,market,b,line,x,100,80,20
          main,1,k,2030-01-01,market,b,line,y,100,85,40
          main,1,k,2030-01-01,market,c,line,,100,95,-10
    expect:
      format: csv
      rows: |
        element,is_undetected,is_cross_zonal_congestion,congested_border,loop_flow_share
        a,true,,,0.3
        b,false,false,,0.2
        c,false,true,A - B (NTC),0

  - name: violations_and_high_loop_flows_are_counted_over_weighted_climate_years
    description: >-
      An MTU of year 1 stands for 876 hours, and one of year 2 for 1,752. At a threshold of 20%, a
      loop flow of 20 MW on 100 is not above it, and neither relief nor an outage state counts.
    model: element_indicators
    given:
      - input: ref('int_year_weights')
        format: csv
        rows: |
          scenario,climate_year,annual_factor
          main,1,876
          main,2,1752
      - input: source('raw', 'settings')
        format: csv
        rows: |
          scenario,setting,setting_value
          main,assessment.loop_flow_threshold_share,0.2
      - input: source('raw', 'flow_parts')
        format: csv
        rows: |
          scenario,climate_year,configuration,stage,element,kind,contingency,fmax_mw,loop_flow_mw
          main,1,k,market,a,line,,100,20
          main,2,k,market,a,line,,100,21
          main,2,k,market,a,line,x,100,90
          main,2,k,redispatch,a,line,,100,90
          main,1,k,market,b,line,,100,-50
      - input: source('raw', 'violations')
        format: csv
        rows: |
          scenario,climate_year,configuration,stage,element,kind,contingency
          main,1,k,market,a,line,
          main,1,k,market,a,line,x
          main,2,k,market,a,line,x
          main,2,k,redispatch,a,line,x
          main,1,k,market,n,island,
      - input: ref('int_overloads')
        format: csv
        rows: |
          scenario,climate_year,configuration,element,kind,excess_mw
          main,1,k,a,line,10
          main,2,k,a,line,5
          main,1,k,n,island,9
      - input: source('raw', 'cnec_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,cne,kind,fmax_mw,frm_mw
          main,1,k,a,line,100,25
      - input: source('raw', 'contingencies')
        format: csv
        rows: |
          scenario,contingency
          main,x
    expect:
      format: csv
      rows: |
        element,n_violations_per_year,n_1_violations_per_year,excess_mwh_per_year,mean_frm_share,high_loop_flow_hours
        a,876,2628,17520,0.25,1752
        b,0,0,0,,0
        n,876,0,0,,

  - name: a_tie_line_counts_in_both_countries_and_once_in_the_region
    description: >-
      Line a is German, and t and u tie Germany to France. Two missed elements in one MTU of year 1
      are 10% of the time. The border of t and u binds once in year 2 (1,752), and a once in each
      year (2,628): 40% are on borders. Loop flows are (0.5 + 0.25 + 0 + 2 x 0.125) / 5. Switzerland
      is outside the scope.
    model: int_network_figures
    given:
      - input: ref('int_year_weights')
        format: csv
        rows: |
          scenario,climate_year,annual_factor
          main,1,876
          main,2,1752
      - input: ref('int_country_areas')
        rows:
          - {scenario: main, country: DE, area: '', in_grid_scope: true}
          - {scenario: main, country: FR, area: '', in_grid_scope: true}
          - {scenario: main, country: CH, area: '', in_grid_scope: false}
          - {scenario: main, country: FR, area: FR, in_grid_scope: true}
      - input: source('raw', 'nodes')
        format: csv
        rows: |
          scenario,node,country
          main,d,DE
          main,f,FR
          main,c,CH
      - input: ref('stg_elements')
        format: csv
        rows: |
          scenario,element,kind,from_node,to_node
          main,a,line,d,d
          main,t,line,d,f
          main,u,line,f,d
          main,s,line,c,c
      - input: ref('element_indicators')
        format: csv
        rows: |
          scenario,configuration,element,kind,n_violations_per_year,n_1_violations_per_year,excess_mwh_per_year
          main,k,a,line,1,2,30
          main,k,t,line,10,20,400
          main,k,s,line,100,200,5000
      - input: ref('congestions')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,element,kind,excess_mw,is_undetected,is_market_congestion,is_cross_zonal_congestion,congested_border,loop_flow_share
          main,1,k,2030-01-01,t,line,1,true,false,,,0.5
          main,1,k,2030-01-01,u,line,1,true,false,,,0.25
          main,1,k,2030-01-01,a,line,,false,true,false,,0
          main,2,k,2030-01-02,t,line,1,false,true,true,DE - FR,0.125
          main,2,k,2030-01-02,u,line,,false,true,true,DE - FR,
          main,2,k,2030-01-02,a,line,,false,true,false,,
          main,2,k,2030-01-03,s,line,1,true,false,,,1
    expect:
      format: csv
      rows: |
        violations,congestion_index,undetected_congestion_share,physical_congestion_share,market_congestions,cross_zonal_congestion_share,loop_flow_share
        33,430,10,30,4380,40,20
        30,400,10,30,1752,100,25
