unit_tests:
  - name: values_within_the_margin_are_the_same
    description: At 1%, 99.5 is the same as 100 and 98 is not. Countries and sensitivities do not decide.
    model: indicator_comparisons
    given:
      - input: source('raw', 'settings')
        rows:
          - {scenario: main, setting: assessment.same_within_share, setting_value: "0.01"}
      - input: source('raw', 'configurations')
        rows:
          - {configuration: today, is_status_quo: true}
          - {configuration: split, is_status_quo: false}
      - input: ref('indicators')
        format: csv
        rows: |
          scenario,configuration,criterion,indicator,country,indicator_value,better_when
          main,today,1,near,,100,lower
          main,split,1,near,,99.5,lower
          main,today,1,fewer,,100,lower
          main,split,1,fewer,,98,lower
          main,split,1,fewer,DE,500,lower
          dry,split,1,fewer,,500,lower
          main,today,1,less,,100,higher
          main,split,1,less,,98,higher
          main,today,1,noise,,0,lower
          main,split,1,noise,,1e-12,lower
          main,today,1,unknown,,,lower
          main,split,1,unknown,,5,lower
          main,split,1,informs,,5,
    expect:
      rows:
        - {indicator: near, verdict: same}
        - {indicator: fewer, verdict: better}
        - {indicator: less, verdict: worse}
        - {indicator: noise, verdict: same}
        - {indicator: unknown, verdict: not_assessed}

  - name: better_needs_one_better_and_none_worse_and_robustness_a_majority
    description: Two losses in three sensitivities are a majority. The main study is not one of them.
    model: int_direct_verdicts
    given:
      - input: ref('benefits')
        rows:
          - {configuration: today, is_status_quo: true}
          - {configuration: split, is_status_quo: false}
      - input: source('raw', 'transition_costs')
        rows:
          - {configuration: split, transition_cost_eur: 20}
      - input: source('raw', 'decisions')
        rows:
          - {configuration: split, decision: ambiguous_assignment, justification: why}
      - input: ref('scenario_benefits')
        format: csv
        rows: |
          scenario,configuration,benefit_eur_per_year
          main,split,9
          a,split,-1
          b,split,-1
          c,split,9
      - input: ref('indicator_comparisons')
        format: csv
        rows: |
          configuration,criterion,verdict
          split,1,better
          split,1,same
          split,6,better
          split,6,not_assessed
          split,7a,worse
          split,7a,same
          split,14,better
          split,14,worse
          split,19,better
          split,19,not_assessed
          split,20,not_assessed
          split,21,same
    expect:
      format: csv
      rows: |
        criterion,verdict
        1,better
        2,same
        3,monetised
        4,monetised
        5,monetised
        6,not_assessed
        7a,worse
        8c,not_assessed
        9,not_assessed
        10,not_assessed
        11,monetised
        13,monetised
        14,same
        15a,same
        16,worse
        17,same
        18,worse
        19,better
        20,not_assessed
        21,same

  - name: derived_criteria_follow_their_bases_and_the_tsos_own_verdicts
    description: >-
      In `a`, liquidity is missing, and missed congestion (worse) offsets price signals (better).
      In `b`, the TSOs supply liquidity and overrule price signals.
    model: verdicts
    given:
      - input: ref('criteria')
        format: sql
        rows: |
          select unnest(['6', '7a', '7b', '8a', '8b', '9', '10', '12', '15b', '22']) as criterion,
              1 as position, 'name' as criterion_name
      - input: source('raw', 'own_verdicts')
        rows:
          - {configuration: b, criterion: "6", verdict: better, justification: why}
          - {configuration: b, criterion: "10", verdict: worse, justification: why}
      - input: ref('int_direct_verdicts')
        format: csv
        rows: |
          configuration,criterion,verdict
          a,6,not_assessed
          a,7a,worse
          a,9,worse
          a,10,better
          b,6,not_assessed
          b,7a,better
          b,9,same
          b,10,better
    expect:
      format: csv
      rows: |
        configuration,criterion,verdict,is_own_verdict
        a,6,not_assessed,false
        a,7a,worse,false
        a,7b,better,false
        a,8a,not_assessed,false
        a,8b,better,false
        a,9,same,false
        a,10,better,false
        a,12,better,false
        a,15b,better,false
        a,22,better,false
        b,6,better,true
        b,7a,better,false
        b,7b,worse,false
        b,8a,better,false
        b,8b,worse,false
        b,9,worse,false
        b,10,worse,true
        b,12,worse,false
        b,15b,worse,false
        b,22,worse,false
