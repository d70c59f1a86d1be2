"""The parts of a section's figure, each drawn on matplotlib axes."""
