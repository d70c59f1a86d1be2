"""Design checks and their factors: LRFD, partial factors and calibration."""
