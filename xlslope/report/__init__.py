"""Figures, and the calculation report."""
