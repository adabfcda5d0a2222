"""The assets of a bidding zone review."""
