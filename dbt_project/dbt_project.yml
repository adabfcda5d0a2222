name: crosszone
config-version: 2
profile: crosszone
require-dbt-version: ">=1.11.0"

flags:
  send_anonymous_usage_stats: false
  use_colors: false

models:
  crosszone:
    review:
      +tags: [review]
      staging:
        +schema: staging
        +materialized: view
      intermediate:
        +schema: intermediate
        +materialized: table
      # What grows with the hours and the grid stays a view, so that it is stored once. Where that
      # view would have to group or join by the hour, it is built in batches: see batches.sql.
      marts:
        +schema: marts
        +materialized: view
      publication:
        +schema: publication
        +materialized: view
        +persist_docs:
          relation: true
    balancing:
      +tags: [balancing]
      staging:
        +schema: staging
        +materialized: view
      intermediate:
        +schema: intermediate
        +materialized: table
      marts:
        +schema: marts
        +materialized: view
      publication:
        +schema: publication
        +materialized: view
        +persist_docs:
          relation: true
      forecast:
        marts:
          +schema: marts
          +materialized: view
        publication:
          +schema: publication
          +materialized: view
          +persist_docs:
            relation: true
