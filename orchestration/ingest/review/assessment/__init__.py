"""What the evaluation needs and no simulation gives (BZR Art. 13 to 15)."""
