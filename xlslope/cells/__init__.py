"""Reads cells and formula text into typed objects, with located messages, and lays results out as rows."""
