"""The templates that every report builds on."""

import jinja2

from reports import formatting


def templates() -> jinja2.Environment:
    """Templates by their path under `reports/templates`. HTML escapes every value."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("reports"),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"number": formatting.number, "percent": formatting.percent}
    return environment
