"""The daily balancing job in Dagster."""
