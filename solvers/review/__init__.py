"""The modelling chain of a bidding zone review (BZR Art. 5 to 11)."""
