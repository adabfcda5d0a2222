"""Unit commitment (BZR Art. 4(6)(c), 7(3)): which generators are on, with a proven bound."""
