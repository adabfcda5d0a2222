-- One row per TSO and TSO that it pays on joining (HCZCAM Art. 28). The founders pay for the
-- platform itself. A newcomer buys its share from the members, in proportion to theirs.
with members as (
    select tso, joined as joined_on, weight
    from (
        select unnest(from_json(
            {{ platform_setting('platform_costs.members') }},
            '[{"tso": "varchar", "joined": "date", "weight": "double"}]'
        ), recursive := true)
    )
),

shares as (
    -- The window takes in all who join on the same day.
    select tso, joined_on, weight / sum(weight) over (order by joined_on) as own_share
    from members
)

select
    shares.joined_on,
    shares.tso as paying_tso,
    earlier.tso as paid_tso,
    own_share * coalesce(earlier.weight / sum(earlier.weight) over (partition by shares.tso), 1)
        as platform_cost_share,
    round(platform_cost_share * {{ platform_setting('platform_costs.cost_eur') }}::double, 2)
        as payment_eur
from shares
left join members as earlier on earlier.joined_on < shares.joined_on
