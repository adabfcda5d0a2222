"""One reader per format: a file in, catalogue tables out."""
