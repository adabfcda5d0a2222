"""Forecasts against what came: `prices` and `backtest` (Nordic), and order `books` (HCZCAM)."""
