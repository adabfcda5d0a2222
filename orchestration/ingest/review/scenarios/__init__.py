"""The scenarios of a study: target year, climate years and sensitivities (BZR Art. 4)."""
