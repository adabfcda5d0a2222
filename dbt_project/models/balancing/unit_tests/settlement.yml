unit_tests:
  - name: a_newcomer_buys_its_share_of_the_platform_from_the_members
    description: >-
      HCZCAM figure 26. Two TSOs share the cost equally. A third pays each 1/6. Two more each pay
      each of the first three 1/15.
    model: platform_cost_payments
    given:
      - input: source('raw', 'settings')
        format: sql
        rows: |
          select 'platform_costs.cost_eur' as setting, '960' as setting_value
          union all
          select 'platform_costs.members', '[
              {"tso": "A1", "joined": "2024-01-01", "weight": 1},
              {"tso": "B1", "joined": "2026-01-01", "weight": 1},
              {"tso": "A2", "joined": "2024-01-01", "weight": 1},
              {"tso": "A3", "joined": "2025-01-01", "weight": 1},
              {"tso": "B2", "joined": "2026-01-01", "weight": 1}
          ]'
    expect:
      format: csv
      rows: |
        paying_tso,paid_tso,payment_eur
        A1,,480
        A2,,480
        A3,A1,160
        A3,A2,160
        B1,A1,64
        B1,A2,64
        B1,A3,64
        B2,A1,64
        B2,A2,64
        B2,A3,64

  - name: reserve_in_transit_is_paid_border_by_border
    description: >-
      For an hour A, at 5, holds 100 MW for C, at 20, through B, at 8, and shares 10 MW more with B
      for nothing. B pays 800 and gets 800. The balances, 500 - 2,000, are the income of 300 + 1,200.
    model: settlements
    given:
      - input: ref('procurement')
        format: csv
        rows: |
          delivery_day,mtu_start_utc,zone,product,direction,mtu_minutes,price_eur_per_mw_h
          2024-01-01,2024-01-01,A,RR,up,60,5
          2024-01-01,2024-01-01,B,RR,up,60,8
          2024-01-01,2024-01-01,C,RR,up,60,20
      - input: ref('accepted_bids')
        format: csv
        rows: |
          delivery_day,mtu_start_utc,zone,product,direction,mtu_minutes,accepted_mw,paid_price_eur_per_mw_h
          2024-01-01,2024-01-01,A,RR,up,60,150,5
      - input: ref('allocations')
        format: csv
        rows: |
          delivery_day,mtu_start_utc,providing_zone,receiving_zone,product,direction,mtu_minutes,allocated_mw,shared_mw,congestion_income_eur
          2024-01-01,2024-01-01,A,B,RR,up,60,110,10,300
          2024-01-01,2024-01-01,B,C,RR,up,60,100,,1200
    expect:
      format: csv
      rows: |
        zone,provider_payment_eur,import_payment_eur,export_revenue_eur,tso_settlement_eur,procurement_cost_eur
        A,750,0,500,500,250
        B,0,800,800,0,0
        C,0,2000,0,-2000,2000

  - name: a_month_is_compensated_only_for_what_it_lacks_as_a_whole
    description: >-
      January forgoes 1,000 and 200, of which 90% count, and earns 100 and 700. February earns more
      than it forgoes. March lacks a price, and so has no figure.
    model: compensations
    given:
      - input: source('raw', 'settings')
        rows:
          - {setting: compensation.adjustment_factor, setting_value: "0.9"}
      - input: ref('forgone_incomes')
        format: csv
        rows: |
          delivery_month,delivery_day,forgone_income_eur
          2024-01-01,2024-01-01,1000
          2024-01-01,2024-01-31,200
          2024-02-01,2024-02-01,100
          2024-03-01,2024-03-01,500
          2024-03-01,2024-03-02,
      - input: ref('allocations')
        format: csv
        rows: |
          delivery_day,congestion_income_eur
          2024-01-01,100
          2024-01-31,700
          2024-02-01,300
          2024-03-01,0
          2024-03-02,0
    expect:
      format: csv
      rows: |
        delivery_month,compensation_eur
        2024-01-01,280
        2024-02-01,0
        2024-03-01,

  - name: both_forecasts_are_compared_with_their_actual_values
    description: >-
      Energy is forecast at 10 and 10, and is worth 4 and 12. Downward reserve held in B, at 3, for
      A, at 10, uses the capacity from A to B: it is worth 7, and was forecast at 5.
    model: forecast_efficiency
    given:
      - input: source('raw', 'allocation_runs')
        rows:
          - {delivery_day: 2024-01-01, version: 1}
      - input: source('raw', 'balancing_value_forecasts')
        format: csv
        rows: |
          delivery_day,version,mtu_start_utc,from_zone,to_zone,product,direction,mtu_minutes,forecast_balancing_value_eur_per_mw_h
          2024-01-01,1,2024-01-01,A,B,RR,down,60,5
      - input: ref('procurement')
        format: csv
        rows: |
          mtu_start_utc,zone,product,direction,price_alone_eur_per_mw_h
          2024-01-01,A,RR,down,10
          2024-01-01,B,RR,down,3
      - input: ref('day_ahead_capacities')
        format: csv
        rows: |
          delivery_day,from_zone,to_zone,mtu_minutes,forecast_value_eur_per_mwh,actual_value_eur_per_mwh
          2024-01-01,A,B,60,10,4
          2024-01-02,A,B,60,10,12
          2024-01-03,A,B,60,10,
    expect:
      format: csv
      rows: |
        forecast_market,compared_hours,mean_actual_eur_per_mw_h,mae_eur_per_mw_h,bias_eur_per_mw_h
        energy,2,8,4,2
        balancing,1,7,2,-2
