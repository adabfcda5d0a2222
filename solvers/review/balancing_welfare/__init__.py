"""Welfare in the balancing timeframe (BZR Art. 15(15)(a))."""
