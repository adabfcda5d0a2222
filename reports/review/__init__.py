"""The report of a bidding zone review."""

from reports.review.render import render_joint_report, render_report

__all__ = ["render_joint_report", "render_report"]
