"""Forecasts, the allocation function, pricing and settlement."""
