"""Grid physics: distribution factors, load flow and outages."""
