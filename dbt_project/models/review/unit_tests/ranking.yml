unit_tests:
  - name: the_highest_acceptable_benefit_wins
    description: >-
      Step 1 rejects a loss and an ambiguous assignment. Step 3 accepts what is nowhere worse, and
      leaves the rest to a decision.
    model: ranking
    given:
      - &no_settings {input: "source('raw', 'settings')", rows: []}
      - &no_costs {input: "source('raw', 'transition_costs')", rows: []}
      - input: ref('benefits')
        format: csv
        rows: |
          configuration,is_status_quo,position,benefit_eur_per_year
          today,true,1,0
          loss,false,2,-5
          defended,false,3,-4
          clean,false,4,10
          unknown,false,5,11
          cleared,false,6,12
          open,false,7,13
          refused,false,8,14
          unclear,false,9,15
      - input: ref('verdicts')
        format: csv
        rows: |
          configuration,criterion,verdict
          loss,1,better
          defended,1,better
          clean,1,same
          clean,4,monetised
          unknown,6,not_assessed
          cleared,1,worse
          open,1,worse
          open,20,better
          refused,1,better
          unclear,18,worse
      - input: source('raw', 'decisions')
        format: csv
        rows: |
          configuration,decision,justification
          loss,acceptable,why
          defended,assess_further,why
          cleared,acceptable,why
          refused,unacceptable,why
          unclear,ambiguous_assignment,why
    expect:
      format: csv
      rows: |
        rank,configuration,acceptability,is_recommended
        1,unclear,rejected,false
        2,refused,unacceptable,false
        3,open,pending,true
        4,cleared,acceptable,false
        5,unknown,pending,false
        6,clean,acceptable,false
        7,today,status_quo,false
        8,defended,acceptable,false
        9,loss,rejected,false

  - name: the_status_quo_wins_a_tie
    model: ranking
    given:
      - *no_settings
      - *no_costs
      - &no_verdicts {input: "ref('verdicts')", rows: []}
      - &no_decisions {input: "source('raw', 'decisions')", rows: []}
      - input: ref('benefits')
        rows:
          - {configuration: same, is_status_quo: false, position: 1, benefit_eur_per_year: 0}
          - {configuration: today, is_status_quo: true, position: 2, benefit_eur_per_year: 0}
    expect:
      rows:
        - {configuration: today, acceptability: status_quo, is_recommended: true}
        - {configuration: same, acceptability: pending, is_recommended: false}

  - name: the_tsos_may_recommend_another_configuration
    model: ranking
    given:
      - *no_settings
      - *no_costs
      - *no_verdicts
      - &benefits
        input: ref('benefits')
        rows:
          - {configuration: today, is_status_quo: true, position: 1, benefit_eur_per_year: 0}
          - {configuration: split, is_status_quo: false, position: 2, benefit_eur_per_year: 10}
      - &keep
        input: source('raw', 'decisions')
        rows:
          - {configuration: today, decision: recommend, justification: A new line is due.}
    expect:
      rows:
        - {configuration: today, is_default_choice: false, is_recommended: true}
        - {configuration: split, is_default_choice: true, is_recommended: false}

  - name: a_cost_of_20_is_repaid_by_10_a_year_in_2_years
    description: Annex Ib, Table I.
    model: ranking
    given:
      - *no_verdicts
      - *no_decisions
      - *benefits
      - &cost
        input: source('raw', 'transition_costs')
        rows:
          - {configuration: split, transition_cost_eur: 20}
      - input: source('raw', 'settings')
        rows:
          - {scenario: main, setting: assessment.discount_rate_share, setting_value: "0"}
    expect:
      rows:
        - {configuration: today, is_paid_back: null, minimum_lifetime_years: null}
        - {configuration: split, is_paid_back: true, minimum_lifetime_years: 2}

  - name: a_benefit_that_only_pays_the_interest_never_repays
    model: ranking
    given:
      - *no_verdicts
      - *no_decisions
      - *benefits
      - *cost
      - input: source('raw', 'settings')
        rows:
          - {scenario: main, setting: assessment.discount_rate_share, setting_value: "0.5"}
    expect:
      rows:
        - {configuration: today, is_paid_back: null, minimum_lifetime_years: null}
        - {configuration: split, is_paid_back: false, minimum_lifetime_years: null}

  - name: keeping_the_zones_is_final_when_nothing_is_open
    model: recommendation
    given:
      - *no_decisions
      - input: ref('ranking')
        format: csv
        rows: |
          rank,configuration,is_status_quo,is_default_choice,is_recommended
          1,today,true,true,true
          2,worse,false,false,false
      - &nothing_open
        input: ref('findings')
        rows:
          - {makes_provisional: false}
    expect:
      rows:
        - statement: Keep the present bidding zones. No alternative has a positive monetised benefit.
          is_provisional: false

  - name: an_override_names_the_default_and_gives_its_reason
    model: recommendation
    given:
      - *keep
      - *nothing_open
      - input: ref('ranking')
        format: csv
        rows: |
          rank,configuration,is_status_quo,is_default_choice,is_recommended
          1,split,false,true,false
          2,today,true,false,true
    expect:
      rows:
        - is_overridden: true
          statement: >-
            Keep the present bidding zones. By benefit and acceptability "split" would come first.
            The TSOs choose otherwise: A new line is due.
