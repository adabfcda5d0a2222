"""Speed and memory, measured against PyPSA in the same run."""
