unit_tests:
  - name: a_quick_look_is_provisional_and_every_shortcoming_is_stated
    description: One hour lacks reserve in two areas. A solve within its gap is not counted.
    model: int_solve_findings
    given:
      - input: source('raw', 'settings')
        rows:
          - {scenario: main, setting: market.commitment, setting_value: relaxed}
          - {scenario: main, setting: redispatch.coordination, setting_value: country}
          - {scenario: main, setting: redispatch.cross_scope_markup_eur_per_mwh, setting_value: "5"}
      - input: ref('solves')
        rows:
          - {scenario: main, status: work_limit, gap_share: 0.004}
          - {scenario: main, status: within_gap, gap_share: 0.0005}
      - input: ref('reserves')
        format: csv
        rows: |
          scenario,climate_year,stage,mtu_start_utc,area,missing_reserve_mw
          main,1,market,2030-01-01,DE,0
          main,1,redispatch,2030-01-01,DE,12
          main,1,redispatch,2030-01-01,FR,3
    expect:
      rows:
        - makes_provisional: true
          message: >-
            This is a quick look: a unit may be partly on, in every step. That understates the cost
            of starts and of minimum output, and can change the ranking. Set market.commitment to
            full before you rely on it.
        - makes_provisional: false
          message: >-
            The limit on work stopped 1 solve short of market.max_gap. The largest proven gap among
            them is 0.400%. Raise market.max_work to narrow it.
        - makes_provisional: false
          message: >-
            Reserves fall short after redispatch in 1 hour, by up to 12.0 MW. What is missing counts
            in no cost, so a configuration that holds less looks cheaper.
        - makes_provisional: false
          message: >-
            Redispatch is taken to be perfectly coordinated within each country (Article 9(10)).
            Between them it costs 5 EUR/MWh more.
