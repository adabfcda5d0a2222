"""A balancing platform's settings and files, in every layout that their publishers use."""
