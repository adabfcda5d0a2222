"""Bytes to text, tables, XML and settings, within the limits. Nothing here knows of power."""
