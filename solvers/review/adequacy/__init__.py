"""Security of supply under forced outages (BZR Art. 15(2))."""
