"""Columns that dbt derives for the review's marts and publication tables."""

from orchestration.catalogue.schema import Field

FIELDS: tuple[Field, ...] = ()
