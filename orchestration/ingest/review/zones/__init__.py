"""Each node's country, and its zone in every configuration."""
