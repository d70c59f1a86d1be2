"""What is told of a slide: its slices, its warnings and its picture."""
