# Each description is stored with its view, and listed in the README of the exported files.
models:
  - name: art5_1b_notifications
    description: >-
      Raised limits, for the regulatory authorities (Art. 5(1)(b)). One row per MTU and direction
      of a border whose limit was raised. The costs are those of the MW above the default limit.
  - name: art12_1_allocations
    description: >-
      Allocated capacity, with its limit and market values (Art. 12(1)). One row per MTU, direction
      of a border, product and direction. The limit holds for the sum over products.
  - name: art12_1_day_ahead_capacities
    description: >-
      The capacity left for the day-ahead market (Art. 12(1)(c)). One row per MTU and direction of
      a border.
  - name: art12_2a_use
    description: >-
      Allocated and used capacity (Art. 12(2)(a)). One row per MTU, direction of a border, product
      and direction. Use is empty where it was not given.
  - name: art12_2b_benefits
    description: >-
      Costs and benefits against no exchange (Art. 12(2)(b)). One row per MTU, zone, product and
      direction. What needs the day's own prices is empty until they are given.
  - name: art12_4_default_limits
    description: >-
      Default limits, past and announced (Art. 12(4)). One row per direction of a border and
      period. The last period has no last day.
