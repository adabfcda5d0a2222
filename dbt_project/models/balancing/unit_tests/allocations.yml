unit_tests:
  - name: a_step_is_proposed_only_for_a_structural_shortage
    description: >-
      The window is 7 to 10 January, and half of it is two days. A rose on two, and gets 12%. B did
      too, and stops at the scarcity share. C rose twice on one day, and once before the window.
      D rose twice, but once from the default that it has since left behind.
    model: limit_proposals
    given:
      - input: source('raw', 'settings')
        rows:
          - {setting: limits.structural_window_days, setting_value: "4"}
          - {setting: limits.structural_day_share, setting_value: "0.5"}
      - input: ref('day_ahead_capacities')
        format: csv
        rows: |
          delivery_day,from_zone,to_zone,default_limit_share,scarcity_limit_share
          2024-01-10,A,Z,0.1,0.2
          2024-01-10,B,Z,0.19,0.2
          2024-01-10,C,Z,0.1,0.2
          2024-01-08,D,Z,0.1,0.2
          2024-01-10,D,Z,0.12,0.2
      - input: ref('limit_notifications')
        format: csv
        rows: |
          delivery_day,from_zone,to_zone,default_limit_share
          2024-01-07,A,Z,0.1
          2024-01-10,A,Z,0.1
          2024-01-08,B,Z,0.19
          2024-01-09,B,Z,0.19
          2024-01-06,C,Z,0.1
          2024-01-09,C,Z,0.1
          2024-01-09,C,Z,0.1
          2024-01-08,D,Z,0.1
          2024-01-10,D,Z,0.12
    expect:
      rows:
        - {from_zone: A, raised_day_count: 2, proposed_limit_share: 0.12}
        - {from_zone: B, raised_day_count: 2, proposed_limit_share: 0.2}

  - name: income_is_halved_unless_the_border_has_a_key
    description: >-
      A and B have agreed 75 to 25, whichever way the capacity points. 100 MW for a quarter of an
      hour at a forecast of 8 cost the day-ahead market 200.
    model: congestion_income
    given:
      - input: source('raw', 'settings')
        format: sql
        rows: |
          select 'congestion_income' as setting,
              '[{"border": ["A", "B"], "first_zone_share": 0.75}]' as setting_value
      - input: ref('allocations')
        format: csv
        rows: |
          from_zone,to_zone,mtu_minutes,taken_mw,congestion_income_eur,forecast_value_eur_per_mwh
          B,A,15,100,400,8
          B,C,15,100,600,8
          C,B,15,0,0,8
    expect:
      format: csv
      rows: |
        to_zone,zone,zone_congestion_income_eur,forecast_day_ahead_cost_eur,actual_day_ahead_cost_eur
        A,A,300,150,
        A,B,100,50,
        C,B,300,100,
        C,C,300,100,

  - name: downward_reserve_travels_against_the_capacity
    description: Downward reserve held in A for B uses the capacity from B to A.
    model: allocations
    given:
      - input: source('raw', 'allocation_runs')
        rows:
          - {delivery_day: 2024-01-01, version: 1}
          - {delivery_day: 2024-01-01, version: 2}
      - input: source('raw', 'product_allocations')
        format: csv
        rows: |
          delivery_day,version,from_zone,to_zone,direction,allocated_mw
          2024-01-01,1,B,A,down,90
          2024-01-01,2,B,A,down,100
          2024-01-01,2,B,A,up,10
      - input: ref('day_ahead_capacities')
        rows: []
      - input: source('raw', 'balancing_value_forecasts')
        rows: []
    expect:
      rows:
        - {allocated_mw: 100, providing_zone: A, receiving_zone: B}
        - {allocated_mw: 10, providing_zone: B, receiving_zone: A}

  - name: a_tso_pays_for_an_indivisible_bid_above_its_demand
    description: >-
      For half an hour the zone needs 80 MW. It takes 50 at 6 and imports 40, at a price of 10: it
      pays 450 for demand worth 4,000. Alone it would pay 25 for 60 MW, whose bids cost 275, and
      lack 20 MW worth 1,000. So the TSO gains 300 + 1,000, and providers keep 100 instead of 475.
    model: balancing_benefits
    given:
      - input: ref('allocation_versions')
        rows:
          - {delivery_day: 2024-01-01, is_in_force: true, technical_price_limit_eur_per_mw_h: 100}
      - input: ref('procurement')
        format: csv
        rows: |
          delivery_day,mtu_start_utc,zone,product,direction,mtu_minutes,demand_mw,procured_mw,imported_mw,exported_mw,shortfall_mw,price_eur_per_mw_h,procured_alone_mw,shortfall_alone_mw,price_alone_eur_per_mw_h
          2024-01-01,2024-01-01,B,RR,up,30,80,50,40,0,0,10,60,20,25
      - input: ref('accepted_bids')
        format: csv
        rows: |
          delivery_day,mtu_start_utc,zone,product,direction,mtu_minutes,price_eur_per_mw_h,accepted_mw,accepted_alone_mw
          2024-01-01,2024-01-01,B,RR,up,30,6,50,50
          2024-01-01,2024-01-01,B,RR,up,30,25,0,10
      - input: ref('settlements')
        format: csv
        rows: |
          delivery_day,mtu_start_utc,zone,product,direction,provider_payment_eur,procurement_cost_eur
          2024-01-01,2024-01-01,B,RR,up,250,450
      - input: ref('congestion_income')
        format: csv
        rows: |
          delivery_day,mtu_start_utc,zone,product,direction,zone_congestion_income_eur,forecast_day_ahead_cost_eur
          2024-01-01,2024-01-01,B,RR,up,30,20
    expect:
      rows:
        - tso_surplus_eur: 3550
          provider_surplus_eur: 100
          balancing_surplus_eur: 3680
          procurement_cost_reduction_eur: 300
          tso_gain_eur: 1300
          provider_gain_eur: -375
          forecast_benefit_eur: 935
          actual_benefit_eur: null
