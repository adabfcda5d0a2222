"""Invented systems to start from, as `crosszone init` writes them."""
