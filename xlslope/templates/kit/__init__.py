"""What the workbooks are made of: sheets on a twelve-column grid, filled panel by panel from the top."""
