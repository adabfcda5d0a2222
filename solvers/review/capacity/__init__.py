"""Capacity calculation (BZR Art. 6). `calculation.calculate_capacity` is the way in."""
