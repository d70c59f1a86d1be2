"""Slopes as limit states, and design factors: LRFD, partial factors and their calibration."""
