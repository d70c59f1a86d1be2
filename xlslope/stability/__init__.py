"""Limit equilibrium: sections, slices, methods, searches, charts and the wall.

Nothing is re-exported here, so that the closed-form modules load without numba.
"""
