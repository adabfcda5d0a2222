"""The forecast value of capacity for energy (Nordic Art. 6). Start at `values`."""
