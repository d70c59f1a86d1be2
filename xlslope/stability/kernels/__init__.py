"""Compiled inner loops. Importing any module here but `layout` imports numba."""
