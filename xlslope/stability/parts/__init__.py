"""The parts of a section, each validated on construction. `stability.section` offers them all."""
