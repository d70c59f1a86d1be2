"""A slope in random fields."""
