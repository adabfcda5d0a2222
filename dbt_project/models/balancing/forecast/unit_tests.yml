unit_tests:
  - name: an_applied_forecast_stands_and_a_missing_price_is_no_error
    model: forecasts
    given:
      - input: ref('day_ahead_capacities')
        format: csv
        rows: |
          delivery_day,from_zone,to_zone,initial_value_eur_per_mwh,forecast_value_eur_per_mwh,actual_value_eur_per_mwh
          2024-01-01,A,B,9,10,14
          2024-01-02,A,B,,,3
      - input: source('raw', 'forecast_results')
        format: csv
        rows: |
          delivery_day,from_zone,to_zone,initial_value_eur_per_mwh,forecast_value_eur_per_mwh,actual_value_eur_per_mwh
          2024-01-01,A,B,20,21,14
          2024-01-02,A,B,14,15,0
          2024-01-03,A,B,3,4,
    expect:
      format: csv
      rows: |
        delivery_day,is_applied,error_eur_per_mwh,positive_error_eur_per_mwh,is_direction_right
        2024-01-01,true,-4,5,true
        2024-01-02,false,15,0,false
        2024-01-03,false,,,

  - name: errors_are_weighted_by_the_length_of_their_mtu
    description: >-
      An hour 1 too low and a quarter-hour 11 too high: bias (-4 + 11) / 5, MAE (4 + 11) / 5, RMSE
      the root of (4 + 121) / 5. The hour without a price counts in none.
    model: forecast_metrics
    given:
      - input: ref('forecasts')
        format: csv
        rows: |
          delivery_day,from_zone,to_zone,mtu_minutes,forecast_value_eur_per_mwh,actual_value_eur_per_mwh,error_eur_per_mwh,positive_error_eur_per_mwh,is_direction_right
          2024-01-01,A,B,60,6,7,-1,2,true
          2024-01-30,A,B,15,11,0,11,0,false
          2024-01-31,A,B,60,500,,,,
          2024-02-01,A,B,60,500,,,,
    expect:
      format: csv
      rows: |
        delivery_month,forecast_hours,compared_hours,mean_forecast_value_eur_per_mwh,bias_eur_per_mwh,mae_eur_per_mwh,rmse_eur_per_mwh,mean_positive_error_eur_per_mwh,direction_right_share
        2024-01-01,2.25,1.25,7,1.4,3,5,1.6,0.8
        2024-02-01,1,0,,,,,,

  - name: a_variant_is_compared_with_the_method_over_its_own_hours
    model: backtests
    given:
      - input: source('raw', 'backtest_results')
        format: csv
        rows: |
          delivery_day,variant,compared_hours,covered_hours,underestimate_eur_per_mw,overestimate_eur_per_mw,squared_error_sum,method_error_eur_per_mw,underestimate_eur
          2024-01-01,wind,24,20,10,40,200,100,
          2024-01-02,wind,6,4,5,5,70,20,
    expect:
      format: csv
      rows: |
        compared_day_count,bias_eur_per_mwh,mae_eur_per_mwh,rmse_eur_per_mwh,method_mae_eur_per_mwh,mae_change_share,covered_share,underestimate_eur
        2,1,2,3,4,-0.5,0.8,

  - name: only_a_clear_and_lasting_gain_is_proposed
    model: forecast_proposals
    given:
      - input: ref('backtests')
        format: csv
        rows: |
          from_zone,assessment,variant,compared_day_count,mae_eur_per_mwh,method_mae_eur_per_mwh,mae_change_share
          A,window,7 days,30,9,10,-0.1
          A,factor,wind,30,8,10,-0.2
          A,confidence,50%,30,5,10,-0.5
          B,factor,wind,29,5,10,-0.5
          C,factor,wind,30,9.6,10,-0.04
          D,factor,wind,30,0.1,0.15,-0.33
      - input: ref('markups')
        format: sql
        rows: |
          select from_zone, 'Z' as to_zone, 5.0 as markup_level_eur_per_mwh,
            if(range < held, 8.0, 5.9) as window_error_eur_per_mwh
          from range(40), (values ('E', 10), ('F', 9)) as borders (from_zone, held)
      - input: source('raw', 'settings')
        rows:
          - {setting: forecast.max_markup_eur_per_mwh, setting_value: "5"}
          - {setting: forecast.markup_step_eur_per_mwh, setting_value: "1"}
    expect:
      rows:
        - from_zone: A
          proposal: 'Correct the forecast with "wind": the MAE falls from 10.00 to 8.00 EUR/MWh over 30 days.'
        - from_zone: E
          proposal: >-
            Consider a cap above 5 EUR/MWh: it held the mark-up down on 10 of 40 days, when the
            trimmed positive error averaged 8.0.
