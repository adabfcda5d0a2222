"""Pure functions: typed inputs in, Polars frames out."""
