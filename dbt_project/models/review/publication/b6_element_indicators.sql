select * from {{ ref('element_indicators') }}
