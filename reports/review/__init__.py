"""The report of a bidding zone review."""

from reports.review.render import render_report

__all__ = ["render_report"]
