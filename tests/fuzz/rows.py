"""How the seeds write a table."""


def rows(*lines):
    """The cells of lines that commas part."""
    return [line.split(",") for line in lines]
