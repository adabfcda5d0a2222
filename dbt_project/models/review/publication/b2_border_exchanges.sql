select * exclude (forward_ntc_mw, backward_ntc_mw) from {{ ref('border_exchanges') }}
