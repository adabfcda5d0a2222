"""From the arrays of a solved week to the rows of the result tables."""
