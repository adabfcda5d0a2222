"""Runs the daily allocation and validation on stored inputs, and keeps their results."""
