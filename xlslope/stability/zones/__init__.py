"""Regions, from polygons as drawn to a stack of soils in each strip. Imported only where there are regions."""
