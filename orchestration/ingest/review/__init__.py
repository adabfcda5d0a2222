"""A study's files as the input tables of a review. `study.read_study` is the way in."""
