unit_tests:
  - name: an_mtus_error_is_relative_to_the_actual_value
    model: allocation_errors
    given:
      - input: source('raw', 'settings')
        format: csv
        rows: |
          setting,setting_value
          start,2024-01-02
          validation.period_days,2
      - input: source('raw', 'reallocation_results')
        format: csv
        rows: |
          delivery_day,forecast_market_value_eur,actual_market_value_eur,energy_welfare_lost_eur
          2024-01-02,110,100,25
          2024-01-03,50,0,80
          2024-01-04,0,0,0
          2024-01-05,60,80,-5
    expect:
      format: csv
      rows: |
        delivery_day,period_first_day,period_last_day,forecast_error_percent,welfare_lost_eur
        2024-01-02,2024-01-02,2024-01-03,10,15
        2024-01-03,2024-01-02,2024-01-03,100,30
        2024-01-04,2024-01-04,2024-01-05,0,0
        2024-01-05,2024-01-04,2024-01-05,-25,15

  - name: a_small_denominator_does_not_condemn_an_unbiased_forecast
    description: The first period errs by +10 and -10. The second is on the edge of a step.
    model: validation_periods
    given:
      - input: source('raw', 'settings')
        rows: [{setting: validation.mean, setting_value: weighted}]
      - input: source('raw', 'reduction_steps')
        rows:
          - {above_percent: 0, step_share: 0.1}
          - {above_percent: 1, step_share: 0.2}
          - {above_percent: 5, step_share: 1}
      - input: ref('bias_tests')
        rows: []
      - input: ref('allocation_errors')
        format: csv
        rows: |
          period_first_day,mtu_minutes,forecast_market_value_eur,actual_market_value_eur,forecast_error_percent
          2024-01-01,60,20,10,100
          2024-01-01,60,990,1000,-1
          2024-01-08,60,101,100,1
          2024-01-15,60,106,100,6
    expect:
      format: csv
      rows: |
        period_first_day,weighted_mean_error_percent,plain_mean_error_percent,next_reduction_share
        2024-01-01,0,49.5,0
        2024-01-08,1,1,0.1
        2024-01-15,6,6,1

  - name: six_days_too_high_are_a_bias_and_six_of_seven_are_not
    description: By the binomial table, 2/32 for five of five, 2/64 for six of six, 16/128 for six of seven.
    model: bias_tests
    given:
      - input: source('raw', 'settings')
        format: csv
        rows: |
          setting,setting_value
          validation.bias_window_days,30
          validation.bias_significance,0.05
      - input: ref('allocation_errors')
        format: csv
        rows: |
          delivery_day,period_last_day,forecast_market_value_eur,actual_market_value_eur
          2024-01-01,2024-01-05,2,1
          2024-01-02,2024-01-05,2,1
          2024-01-03,2024-01-05,2,1
          2024-01-04,2024-01-05,2,1
          2024-01-05,2024-01-05,2,1
          2024-01-06,2024-01-10,2,1
          2024-01-11,2024-01-15,0,1
    expect:
      format: csv
      rows: |
        period_last_day,bias_p_value,systematic_bias
        2024-01-05,0.0625,too_few_days
        2024-01-10,0.03125,too_much
        2024-01-15,0.125,none_found
