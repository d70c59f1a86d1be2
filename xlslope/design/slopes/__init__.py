"""A slope as a limit state, on fixed and floating surfaces."""
