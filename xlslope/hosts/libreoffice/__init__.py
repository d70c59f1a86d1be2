"""LibreOffice Calc: the extension, its installation, and the Python process that answers it."""
