"""The sections on the outcome, and those for an auditor."""

from reports.formatting import MoneyScale
from reports.review import figures
from reports.warehouse import Connection, Row, provenance, rows, setting


def overview(connection: Connection) -> Row:
    """The study, its recommendation and its ranking."""
    ranking = rows(
        connection,
        "select ranking.*, benefits.third_country_benefit_eur_per_year "
        "from marts.ranking join marts.benefits using (configuration) order by rank",
    )
    benefits = [row["benefit_eur_per_year"] for row in ranking]
    low, high = min(0, *benefits), max(0, *benefits)
    span = (high - low) or 1
    for row, benefit in zip(ranking, benefits, strict=True):
        row["bar_start"] = 100 * (min(benefit, 0) - low) / span
        row["bar_width"] = 100 * abs(benefit) / span
    (size,) = rows(
        connection,
        """select count(*) as hours, count(distinct climate_year) as climate_years,
            min(mtu_start_utc) as first_mtu,
            (select count(*) from raw.nodes where scenario = 'main') as nodes,
            (select count(*) from staging.stg_elements where scenario = 'main') as elements,
            (select count(*) from staging.stg_units where scenario = 'main') as units
        from raw.mtus where scenario = 'main'""",
    )
    return {
        "name": setting(connection, "name") or "Bidding zone review",
        "size": size,
        "is_relaxed": setting(connection, "market.commitment") == "relaxed",
        "recommendation": rows(connection, "from marts.recommendation")[0],
        "combinations": rows(
            connection,
            "select configuration, list(part_configuration order by part_configuration) as parts "
            "from raw.combinations group by configuration order by configuration",
        ),
        "findings": rows(connection, "from marts.findings order by position"),
        "ranking": ranking,
        "money": MoneyScale.fitting(*benefits),
        "cost_money": MoneyScale.fitting(*(row["transition_cost_eur"] for row in ranking)),
    }


def benefit(connection: Connection) -> Row:
    """The parts of each alternative's benefit, and who gains it."""
    alternatives = rows(
        connection,
        "select benefits.* from marts.benefits join marts.ranking using (configuration) "
        "where not benefits.is_status_quo order by rank",
    )
    money = MoneyScale.fitting(
        *(row[column] for row in alternatives for column in row if "_change_" in column)
    )
    for row, chart in zip(alternatives, figures.waterfalls(alternatives, money), strict=True):
        row["waterfall"] = chart
    countries = rows(connection, "from marts.country_benefits order by is_counted desc, country")
    labels = list(dict.fromkeys(label for row in countries for label in figures.benefit_parts(row)))
    for row in countries:
        row["parts"] = [figures.benefit_parts(row).get(label) for label in labels]
    return {"alternatives": alternatives, "money": money, "countries": countries, "labels": labels}


def robustness(connection: Connection) -> Row:
    """The benefit in each climate year and sensitivity, and what each sensitivity changes."""
    years = rows(
        connection,
        """select climate_year as label, weight_share, false as is_main,
            map(list(configuration), list(benefit_eur_per_year)) as benefits
        from marts.climate_year_benefits where scenario = 'main' group by all order by label""",
    )
    scenarios = rows(
        connection,
        """select scenario = 'main' as is_main, if(is_main, 'Main study', scenario) as label,
            null as weight_share, map(list(configuration), list(benefit_eur_per_year)) as benefits
        from marts.scenario_benefits group by scenario order by is_main desc, label""",
    )
    changes = rows(
        connection,
        """with main as (
            select setting, setting_value as main_value from raw.settings where scenario = 'main'
        ),
        changed as (
            from raw.settings left join main using (setting)
            where setting_value is distinct from main_value and setting not like 'sensitivities%'
        )
        select scenario, setting, main_value, setting_value
        from (select distinct scenario from raw.mtus where scenario <> 'main')
        left join changed using (scenario) order by scenario, setting""",
    )
    notes = rows(
        connection,
        """select distinct scenario, subject, message from marts.notes
        anti join (from marts.notes where scenario = 'main') using (subject, message)
        order by all""",
    )
    amounts = (amount for row in years + scenarios for amount in row["benefits"].values())
    money = MoneyScale.fitting(*amounts)
    return {
        "years": years,
        "scenarios": scenarios,
        "changes": changes,
        "notes": notes,
        "money": money,
    }


def audit(connection: Connection) -> Row:
    """What was assumed, how well it was solved, and what was checked."""
    return {
        **provenance(connection),
        "notes": rows(
            connection,
            """select topic, subject, message,
                list(configuration order by configuration) filter (configuration is not null)
                    as configurations
            from marts.notes where scenario = 'main' group by all order by topic, subject, message
            """,
        ),
        "solves": rows(
            connection,
            """select step, count(*) as solve_count, sum(seconds) as seconds,
                histogram(status) as statuses,
                max(gap_share) as gap, max(greatest(objective_eur - bound_eur, 0)) as gap_eur
            from marts.solves where scenario = 'main' group by step
            order by list_position(['capacity', 'market', 'redispatch', 'nodal'], step)""",
        ),
    }
