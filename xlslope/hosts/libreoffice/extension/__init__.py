"""Copied into the extension. These modules run in LibreOffice's own Python: 3.8 or later, with no xlslope."""
