"""The keys and the MTUs that the rules share."""

YEAR = "scenario, climate_year"
CASE = f"{YEAR}, configuration"
YEAR_MTU = f"{YEAR}, mtu_start_utc"
CASE_MTU = f"{CASE}, mtu_start_utc"
CASE_MTUS = "(from raw.mtus cross join (select configuration from raw.configurations))"

# A study may simulate only a sample of days in redispatch, and of weeks in the nodal run.
REDISPATCHED_MTUS = f"""(from raw.mtus
    anti join (from raw.representative_days where day <> representative_day) using ({YEAR}, day))"""
NODAL_MTUS = f"""(from raw.mtus anti join (
    from raw.representative_weeks where week <> representative_week) using ({YEAR}, week))"""
IF_REDISPATCHED = f"semi join {REDISPATCHED_MTUS} using ({YEAR_MTU})"
