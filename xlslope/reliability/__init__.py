"""Reliability of any vectorised limit state: variables, FORM, moment methods, sampling and random fields."""
