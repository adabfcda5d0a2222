select * from {{ ref('limit_notifications') }}
