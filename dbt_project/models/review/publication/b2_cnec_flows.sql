select * from {{ ref('cnec_flows') }}
