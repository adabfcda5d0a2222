"""What the security analysis and redispatch read: outages, remedial actions and their costs."""
