"""Searches for the critical slide."""
