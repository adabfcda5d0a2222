"""The monitoring report of a balancing platform (Nordic Art. 12(5))."""
