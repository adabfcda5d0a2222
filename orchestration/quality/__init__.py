"""The Great Expectations suites and the two gates."""
