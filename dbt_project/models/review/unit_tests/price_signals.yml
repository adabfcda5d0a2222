unit_tests:
  - name: monthly_prices_need_three_months_to_correlate
    description: >-
      N mirrors the status quo's price in the first climate year, of four months. It follows it in
      the second, which has two months and weighs a quarter.
    model: price_correlations
    given:
      - input: source('raw', 'configurations')
        format: csv
        rows: |
          configuration,is_status_quo
          old,true
          c,false
      - input: ref('stg_node_areas')
        format: csv
        rows: |
          scenario,configuration,node,zone
          main,old,a,A
          main,old,b,A
          main,old,s,A
          main,c,a,N
          main,c,b,N
          main,c,s,S
      - input: ref('int_year_weights')
        format: csv
        rows: |
          scenario,climate_year,weight_share
          main,1,0.75
          main,2,0.25
      - input: source('raw', 'zone_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,zone,price_eur_per_mwh
          main,1,old,2030-01-01,A,10
          main,1,old,2030-02-01,A,30
          main,1,old,2030-03-01,A,10
          main,1,old,2030-04-01,A,30
          main,1,c,2030-01-01,N,30
          main,1,c,2030-02-01,N,10
          main,1,c,2030-03-01,N,30
          main,1,c,2030-04-01,N,10
          main,2,old,2030-01-01,A,10
          main,2,old,2030-02-01,A,30
          main,2,c,2030-01-01,N,10
          main,2,c,2030-02-01,N,30
    expect:
      format: csv
      rows: |
        zone,other_zone,has_common_node,monthly_correlation,hourly_correlation
        N,A,true,-1,-0.5

  - name: ptdfs_are_compared_between_the_zones_of_a_region
    description: >-
      Two CNECs. X lies outside the region, and the link is no zone.
    model: zone_pair_ptdfs
    given:
      - input: source('raw', 'cnec_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,region,cne,kind,direction,ptdfs
          main,1,c,r,x,line,direct,"[0.5,0,0.25,0.75,1]"
          main,1,c,r,y,line,direct,"[0,0.25,-0.5,0.75,1]"
      - input: source('raw', 'hubs')
        format: csv
        rows: |
          scenario,climate_year,configuration,position,hub,hub_kind
          main,1,c,1,A,zone
          main,1,c,2,B,zone
          main,1,c,3,C,zone
          main,1,c,4,X,zone
          main,1,c,5,A,link
      - input: ref('stg_element_zones')
        format: csv
        rows: |
          scenario,configuration,element,kind,from_zone,to_zone
          main,c,x,line,A,B
          main,c,y,line,B,C
          main,c,z,line,C,X
    expect:
      format: csv
      rows: |
        zone,other_zone,mean_absolute_ptdf
        A,B,0.375
        A,C,0.375
        B,C,0.5

  - name: nodal_prices_weigh_by_what_a_node_injects_and_withdraws
    description: 300 MW of load at a and 100 MW of output at b give 30, 10, 30 and 10 EUR/MWh.
    model: int_nodal_values
    given:
      - input: ref('stg_node_moves')
        format: csv
        rows: |
          scenario,configuration,node,zone,old_zone
          main,old,a,A,A
          main,old,b,A,A
          main,old,s,A,A
          main,c,a,N,A
          main,c,b,N,A
          main,c,s,S,A
      - input: ref('stg_units')
        format: csv
        rows: |
          scenario,unit,kind,node
          main,u,generator,b
      - input: source('raw', 'nodal_unit_results')
        format: csv
        rows: |
          scenario,climate_year,mtu_start_utc,unit,kind,output_mw
          main,1,2030-01-01,u,generator,100
          main,1,2030-01-02,u,generator,100
          main,1,2030-01-03,u,generator,100
          main,1,2030-01-04,u,generator,100
      - input: source('raw', 'nodal_node_results')
        format: csv
        rows: |
          scenario,climate_year,mtu_start_utc,node,price_eur_per_mwh,load_mw,load_shedding_mw,demand_response_mw,elastic_response_mw
          main,1,2030-01-01,a,40,300,0,0,0
          main,1,2030-01-02,a,0,300,0,0,0
          main,1,2030-01-03,a,30,300,0,0,0
          main,1,2030-01-04,a,10,300,0,0,0
          main,1,2030-01-01,b,0,0,0,0,0
          main,1,2030-01-02,b,40,0,0,0,0
          main,1,2030-01-03,b,30,0,0,0,0
          main,1,2030-01-04,b,10,0,0,0,0
    expect:
      format: csv
      rows: |
        scenario,climate_year,configuration,mtu_start_utc,zone,old_zone,volume_mw,value_eur
        main,1,c,2030-01-01,N,A,400,12000
        main,1,c,2030-01-02,N,A,400,4000
        main,1,c,2030-01-03,N,A,400,12000
        main,1,c,2030-01-04,N,A,400,4000
        main,1,old,2030-01-01,A,A,400,12000
        main,1,old,2030-01-02,A,A,400,4000
        main,1,old,2030-01-03,A,A,400,12000
        main,1,old,2030-01-04,A,A,400,4000

  - name: a_new_zone_is_held_against_the_same_area_in_the_status_quo
    description: >-
      The nodal prices are 30, 10, 30 and 10 EUR/MWh, as N has. The
      status quo agrees in the weeks that count three times and is opposite in the others: (6 - 2)
      / 8.
    model: price_accuracy
    given:
      - input: source('raw', 'configurations')
        format: csv
        rows: |
          configuration,is_status_quo
          old,true
          c,false
      - input: ref('stg_node_moves')
        format: csv
        rows: |
          scenario,configuration,node,zone,old_zone
          main,old,a,A,A
          main,old,b,A,A
          main,old,s,A,A
          main,c,a,N,A
          main,c,b,N,A
          main,c,s,S,A
      - input: ref('int_year_weights')
        format: csv
        rows: |
          scenario,climate_year,weight_share,annual_factor
          main,1,1,1
      - input: ref('int_sample_weights')
        format: csv
        rows: |
          scenario,climate_year,mtu_start_utc,represented_week_count
          main,1,2030-01-01,3
          main,1,2030-01-02,3
          main,1,2030-01-03,1
          main,1,2030-01-04,1
      - input: ref('int_nodal_values')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,zone,old_zone,volume_mw,value_eur
          main,1,c,2030-01-01,N,A,400,12000
          main,1,c,2030-01-02,N,A,400,4000
          main,1,c,2030-01-03,N,A,400,12000
          main,1,c,2030-01-04,N,A,400,4000
          main,1,old,2030-01-01,A,A,400,12000
          main,1,old,2030-01-02,A,A,400,4000
          main,1,old,2030-01-03,A,A,400,12000
          main,1,old,2030-01-04,A,A,400,4000
      - input: source('raw', 'zone_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,zone,price_eur_per_mwh
          main,1,c,2030-01-01,N,30
          main,1,c,2030-01-02,N,10
          main,1,c,2030-01-03,N,30
          main,1,c,2030-01-04,N,10
          main,1,old,2030-01-01,A,30
          main,1,old,2030-01-02,A,10
          main,1,old,2030-01-03,A,10
          main,1,old,2030-01-04,A,30
    expect:
      format: csv
      rows: |
        zone,is_new_zone,mean_volume_mw,zonal_correlation,status_quo_correlation
        N,true,400,1,0.5
        S,true,,,
        A,false,400,0.5,0.5

  - name: the_region_weighs_its_zones_and_leaves_out_what_is_beyond_its_scope
    description: >-
      N has three times the load and volume of S. Swiss Z is out of scope, and French F is no new
      zone and has no known owner. The PTDFs 0.25 and 0.75 are 0.25 from their mean.
    model: int_market_figures
    given:
      - input: ref('int_country_areas')
        format: csv
        rows: |
          scenario,country,area,in_grid_scope
          main,DE,all,true
          main,FR,all,true
          main,CH,all,false
      - input: ref('int_area_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,zone,country,load_mw
          main,1,c,N,DE,300
          main,1,c,S,DE,100
          main,1,c,F,FR,500
          main,1,c,Z,CH,500
      - input: ref('int_year_weights')
        format: csv
        rows: |
          scenario,climate_year,weight_share,annual_factor
          main,1,1,1
      - input: ref('int_holdings')
        format: csv
        rows: |
          scenario,configuration,country,owner,capacity_mw
          main,c,DE,f,100
          main,c,FR,,300
          main,c,CH,g,50
      - input: ref('zone_concentration')
        format: csv
        rows: |
          scenario,configuration,zone,hhi_points,rsi_ratio,pivotal_time_share
          main,c,N,1000,2,0
          main,c,S,5000,1,0.5
          main,c,F,10,9,0
          main,c,Z,9000,0,1
      - input: ref('price_correlations')
        format: csv
        rows: |
          scenario,configuration,zone,other_configuration,has_common_node,monthly_correlation
          main,c,N,c,false,0.25
          main,c,N,old,true,0.5
          main,c,N,old,false,1
      - input: ref('zone_pair_ptdfs')
        format: csv
        rows: |
          scenario,climate_year,configuration,region,zone,other_zone,mean_absolute_ptdf
          main,1,c,r,N,S,0.25
          main,1,c,r,F,N,0.75
      - input: ref('price_accuracy')
        format: csv
        rows: |
          scenario,configuration,zone,is_new_zone,mean_volume_mw,zonal_correlation,status_quo_correlation
          main,c,N,true,3,1,0.5
          main,c,S,true,1,0.5,0.5
          main,c,F,false,9,0,1
      - input: source('raw', 'settings')
        format: csv
        rows: |
          scenario,setting,setting_value
          main,assessment.same_within_share,0.001
    expect:
      format: csv
      rows: |
        owned_capacity_share,hhi,rsi,psi,monthly_price_correlation,monthly_status_quo_correlation,ptdf_spread,nodal_correlation_gain
        25,2000,1.75,12.5,0.25,0.5,0.25,0.375
