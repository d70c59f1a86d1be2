"""Decides the order of calculation, references, arrays and failure. Single functions are left to `functions`.

`syntax` reads a formula, and `compiler` turns it into closures, once for all the cells that it was filled into.
`schedule` runs them on a `grid`, each when its value is first wanted, until no cell is stale.
"""
