"""A section compiled into the arrays that the kernels read."""
