unit_tests:
  - name: welfare_counts_in_the_eu_and_the_other_criteria_in_the_whole_study
    description: >-
      A country's own area always counts.
    model: int_country_areas
    given:
      - input: source('raw', 'nodes')
        format: csv
        rows: |
          scenario,country
          main,DE
          main,CH
      - {input: "source('raw', 'settings')", rows: []}
    expect:
      format: csv
      rows: |
        country,in_welfare_scope,in_grid_scope
        DE,true,true
        CH,false,true
        DE,true,true
        CH,true,true

  - name: the_scope_can_be_the_eu
    description: >-
      Switzerland leaves the region.
    model: int_country_areas
    given:
      - input: source('raw', 'nodes')
        format: csv
        rows: |
          scenario,country
          main,DE
          main,CH
      - input: source('raw', 'settings')
        rows:
          - {scenario: main, setting: assessment.grid_scope, setting_value: eu}
    expect:
      format: csv
      rows: |
        country,in_welfare_scope,in_grid_scope
        DE,true,true
        CH,false,false
        DE,true,true
        CH,true,true

  - name: the_scope_can_be_a_list_of_countries
    description: >-
      The list has no bearing on welfare.
    model: int_country_areas
    given:
      - input: source('raw', 'nodes')
        format: csv
        rows: |
          scenario,country
          main,DE
          main,CH
      - input: source('raw', 'settings')
        rows:
          - {scenario: main, setting: assessment.grid_scope, setting_value: '["CH"]'}
    expect:
      format: csv
      rows: |
        country,in_welfare_scope,in_grid_scope
        DE,true,false
        CH,false,true
        DE,true,true
        CH,true,true

  - name: a_nodes_generators_share_its_spill_and_its_stores_do_not
    model: int_spill_shares
    given:
      - input: ref('stg_units')
        format: csv
        rows: |
          scenario,unit,kind,node
          main,w,generator,n
          main,r,storage,n
      - input: source('raw', 'node_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,node,spill_mw,spill_after_redispatch_mw
          main,1,k,2030-01-02,n,15,15
      - input: source('raw', 'unit_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,unit,kind,market_mw,after_redispatch_mw
          main,1,k,2030-01-01,w,generator,100,60
          main,1,k,2030-01-02,w,generator,60,30
          main,1,k,2030-01-02,r,storage,3,3
    expect:
      rows:
        - {node: n, market_spill_share: 0.25, final_spill_share: 0.5}

  - name: redispatch_changes_infeed_and_emissions_for_each_day_that_it_stands_for
    description: >-
      The 1st stands for both days, and the horizon for a tenth of the year. Wind sells 100 + 60,
      spills 15 and loses 2 x 40. Gas sells 10 and gains 2 x 40, at 0.5 t. Hydrogen is no hydro, and
      its emissions are unknown. Idle oil emits nothing, whatever its factor. A store without inflow
      is not renewable.
    model: technology_outputs
    given:
      - input: source('raw', 'settings')
        rows:
          - {scenario: main, setting: assessment.renewable_technologies, setting_value: '["wind", "Hydro"]'}
      - input: source('raw', 'generators')
        format: csv
        rows: |
          scenario,unit,node,technology,co2_t_per_mwh
          main,w,n,Wind Onshore,0
          main,g,s,gas,0.5
          main,h,s,hydrogen,
          main,o,s,oil,
      - input: source('raw', 'stores')
        format: csv
        rows: |
          scenario,unit,node,technology,inflow_mw
          main,r,n,hydro,1
          main,p,n,hydro-pumped,0
      - input: source('raw', 'nodes')
        format: csv
        rows: |
          scenario,node,country
          main,n,DE
          main,s,DE
      - input: ref('int_year_weights')
        format: csv
        rows: |
          scenario,climate_year,annual_factor
          main,1,10
      - input: ref('int_sample_weights')
        format: csv
        rows: |
          scenario,climate_year,mtu_start_utc,represented_day_count
          main,1,2030-01-01,2
          main,1,2030-01-02,0
      - input: ref('int_spill_shares')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,node,market_spill_share,final_spill_share
          main,1,k,2030-01-02,n,0.25,0.25
      - input: source('raw', 'unit_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,unit,kind,market_mw,after_redispatch_mw
          main,1,k,2030-01-01,w,generator,100,60
          main,1,k,2030-01-02,w,generator,60,60
          main,1,k,2030-01-01,g,generator,0,40
          main,1,k,2030-01-02,g,generator,10,10
          main,1,k,2030-01-01,h,generator,1,1
          main,1,k,2030-01-01,o,generator,0,0
          main,1,k,2030-01-02,r,storage,3,3
          main,1,k,2030-01-02,p,storage,2,2
    expect:
      format: csv
      rows: |
        technology,is_renewable,market_infeed_mwh_per_year,infeed_mwh_per_year,market_co2_t_per_year,co2_t_per_year
        Wind Onshore,true,1450,650,0,0
        gas,false,100,900,50,450
        hydrogen,false,10,10,,
        oil,false,0,0,0,0
        hydro,true,30,30,0,0
        hydro-pumped,false,20,20,0,0

  - name: one_unknown_emitter_leaves_its_country_and_the_region_unknown
    description: >-
      Both countries shed load in the same MTU, which stands for 2 x 10 hours: one loss of load, not
      two. Switzerland counts in the region, but not in its redispatch, which follows the EU.
    model: int_energy_figures
    given:
      - input: ref('int_country_areas')
        rows:
          - {scenario: main, country: DE, area: '', in_grid_scope: true, in_welfare_scope: true}
          - {scenario: main, country: CH, area: '', in_grid_scope: true, in_welfare_scope: false}
          - {scenario: main, country: DE, area: DE, in_grid_scope: true, in_welfare_scope: true}
      - input: source('raw', 'settings')
        format: csv
        rows: |
          scenario,setting,setting_value
          main,market.voll_eur_per_mwh,1000
      - input: ref('int_year_weights')
        format: csv
        rows: |
          scenario,climate_year,annual_factor
          main,1,10
      - input: ref('int_sample_weights')
        format: csv
        rows: |
          scenario,climate_year,mtu_start_utc,represented_day_count
          main,1,2030-01-01,2
          main,1,2030-01-02,0
      - input: ref('int_area_results')
        format: csv
        rows: |
          scenario,climate_year,configuration,mtu_start_utc,country,load_shedding_after_redispatch_mw,upward_mw,served_load_mw
          main,1,k,2030-01-01,DE,3,5,60
          main,1,k,2030-01-01,CH,4,7,10
          main,1,k,2030-01-02,DE,9,0,40
      - input: ref('technology_outputs')
        format: csv
        rows: |
          scenario,configuration,country,is_renewable,infeed_mwh_per_year,co2_t_per_year
          main,k,DE,true,70,0
          main,k,DE,false,20,8
          main,k,CH,true,5,
    expect:
      format: csv
      rows: |
        loss_of_load,energy_not_served,energy_not_served_cost,upward_redispatch,redispatch_share,co2_emissions,renewable_infeed
        20,140,140000,100,10,,75
        20,60,60000,100,10,8,70

  - name: a_third_country_has_its_own_figures_and_no_part_in_the_regions
    description: >-
      An MTU counts ten times. Switzerland gains 3 + 4 over two climate years.
    model: int_welfare_figures
    given:
      - input: ref('int_country_areas')
        rows:
          - {scenario: dry, country: DE, area: '', in_welfare_scope: true}
          - {scenario: dry, country: CH, area: '', in_welfare_scope: false}
          - {scenario: dry, country: CH, area: CH, in_welfare_scope: true}
      - input: ref('int_year_weights')
        format: csv
        rows: |
          scenario,climate_year,annual_factor
          dry,1,10
      - input: ref('int_country_benefits')
        format: csv
        rows: |
          scenario,climate_year,configuration,country,benefit_eur_per_year
          dry,1,k,CH,3
          dry,2,k,CH,4
      - input: ref('scenario_benefits')
        format: csv
        rows: |
          scenario,configuration,benefit_eur_per_year
          dry,k,50
      - input: ref('country_welfare')
        format: csv
        rows: |
          scenario,climate_year,configuration,country,rao_cost_eur
          dry,1,k,DE,2
          dry,1,k,CH,9
    expect:
      format: csv
      rows: |
        rao_cost,availability_cost,welfare_change
        20,,50
        90,,7
