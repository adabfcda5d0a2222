"""Runs the review's solvers on stored inputs and stores their results."""
