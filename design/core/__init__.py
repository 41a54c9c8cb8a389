"""What every part of the library shares: units, errors, fluids, insulation and coefficients."""
