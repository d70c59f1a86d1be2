"""Workbook files: reading what they hold, and patching values into them. Nothing here calculates."""
