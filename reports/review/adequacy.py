"""The section on security of supply (BZR Art. 15(2))."""

from duckdb import DuckDBPyConnection as Connection

from reports.formatting import MoneyScale
from reports.warehouse import Row, rows


def adequacy(connection: Connection) -> Row:
    """The main study's figures by zone, and each alternative's gain. Empty if it is off."""
    areas = rows(
        connection,
        "select adequacy.* from marts.adequacy join marts.benefits using (configuration) "
        "where scenario = 'main' and country is null order by position, zone nulls first",
    )
    gains = rows(
        connection,
        "select gains.* from marts.adequacy_benefits as gains "
        "join marts.benefits using (configuration) "
        "where scenario = 'main' and not is_status_quo order by position",
    )
    money = MoneyScale.fitting(*(row["eens_cost_eur_per_year"] for row in areas))
    return {"areas": areas, "gains": gains, "money": money}
