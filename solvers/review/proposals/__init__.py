"""New bidding zones from nodal prices."""
