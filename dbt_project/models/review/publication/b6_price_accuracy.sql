select * from {{ ref('price_accuracy') }}
