"""What only the Italy North and Greece-Italy rule sets need."""
