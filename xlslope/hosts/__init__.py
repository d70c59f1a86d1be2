"""Where the functions run: the Excel add-in, LibreOffice, and recalculation with no spreadsheet program."""
