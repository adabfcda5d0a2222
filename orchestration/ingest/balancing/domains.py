"""The flow-based constraints of many files as one domain for each MTU."""

import polars as pl

from orchestration import catalogue
from orchestration.ingest.balancing.merging import at_finest
from orchestration.ingest.balancing.periods import in_mtus
from orchestration.ingest.balancing.rows import START, flag, place, refusals, stamp

_CNEC = ("mtu_start_utc", "cnec")
_PTDF, _RAM = pl.col("ptdf"), pl.col("ram_mw")
_SAME_WITHIN = {"ram_mw": 0.001, "ptdf": 1e-6}


def merge_domains(rows: pl.DataFrame) -> tuple[dict[str, pl.DataFrame], pl.DataFrame]:
    """The tables of CNECs and PTDFs, and their refusals.

    A domain that lacks a constraint is too wide, so a fault takes out the whole day.
    """
    # JAO leaves the column of a hub outside the region empty.
    has_ptdfs = _PTDF.is_not_null().any()
    rows = rows.filter(
        has_ptdfs.over("delivery_day", "zone") | ~has_ptdfs.over("delivery_day"),
    )
    rows = _flag_gaps(_flag_clashes(_flag_values(at_finest(in_mtus(rows), ()))))
    kept = rows.filter(pl.col("problem").is_null().all().over("delivery_day"))
    kept = kept.sort(*_CNEC, "zone", "ram_mw", "ptdf")
    tables = {
        table.name: kept.unique(table.key, keep="first", maintain_order=True).select(table.columns)
        for table in (catalogue.TABLES["flow_based_cnecs"], catalogue.TABLES["flow_based_ptdfs"])
    }
    return tables, refusals("flow_based", rows.drop("zone"))


def _about(problem: str, *values: pl.Expr | str) -> pl.Expr:
    return pl.format(f"CNEC '{{}}' at {{}} {problem}", "cnec", stamp(START), *values)


def _flag_values(rows: pl.DataFrame) -> pl.DataFrame:
    rows = flag(rows, pl.col("cnec").is_null(), "the constraint has no name. Fill in 'cnec'.")
    rows = flag(rows, _RAM.is_null(), _about("has no RAM. Fill it in."))
    rows = flag(rows, _RAM < 0, _about("has a negative RAM ({}). Give 0 or more.", _RAM))
    problem = _about("has no PTDF for {}. Fill it in, with 0 if it is 0.", "zone")
    rows = flag(rows, _PTDF.is_null(), problem)
    problem = _about("has a PTDF of {} for {}. Give a fraction, from -1 to 1.", _PTDF, "zone")
    return flag(rows, _PTDF.abs() > 1 + _SAME_WITHIN["ptdf"], problem)


def _flag_clashes(rows: pl.DataFrame) -> pl.DataFrame:
    for name, key in (("ram_mw", _CNEC), ("ptdf", (*_CNEC, "zone"))):
        first = pl.col(name).first().over(key)
        problem = _about(
            f"has a {name} of {{}} here and {{}} in {{}}. Remove the wrong one, or rename one.",
            name,
            first,
            place().first().over(key),
        )
        rows = flag(rows, (pl.col(name) - first).abs() > _SAME_WITHIN[name], problem)
    return rows


def _flag_gaps(rows: pl.DataFrame) -> pl.DataFrame:
    """Each constraint needs a PTDF for every zone of the day's domain."""
    given, needed = (pl.col("zone").n_unique().over(key) for key in (_CNEC, "delivery_day"))
    problem = _about(
        "has PTDFs for {} of the domain's {} zones. Add the others, with 0 if they are 0.",
        given,
        needed,
    )
    return flag(rows, given < needed, problem)
