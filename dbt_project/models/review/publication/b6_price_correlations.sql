select * from {{ ref('price_correlations') }}
