"""Reports and exports. They read the warehouse and decide nothing."""
