-- Shares of a whole give an HHI of at most 10,000, and a price area has one.
select scenario, configuration, 'HHI of ' || price_area as subject
from {{ ref('int_hourly_hhi') }}
group by {{ case_mtu_key() }}, price_area
having max(hhi_points) > 10000 + 1e-6 or max(hhi_points) - min(hhi_points) > 1e-6

-- The owners and the remainder hold each unit exactly once.
union all
select scenario, configuration, 'shares of ' || unit
from {{ ref('int_holdings') }}
group by scenario, configuration, unit, kind
having abs(sum(owner_share) - 1) > 1e-6

-- The status quo has no new zone, and gains nothing on itself.
union all
select scenario, configuration, 'correlation of ' || zone
from {{ ref('price_accuracy') }}
inner join {{ source('raw', 'configurations') }} using (configuration)
where is_status_quo and (is_new_zone or abs(zonal_correlation - status_quo_correlation) > 1e-4)
