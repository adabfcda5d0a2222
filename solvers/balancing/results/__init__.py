"""An award as the rows of the result tables."""
