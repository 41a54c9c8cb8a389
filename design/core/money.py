"""What a yearly saving is worth today."""

_NO_INTEREST = 1e-9


def present_worth(discount_rate: float, life_years: float) -> float:
    """Today's worth of 1 received at the end of each year of the life: (1 - (1 + r)^-life)/r.

    The rate r is a fraction a year. A net present value is the yearly saving times this, less the capital.
    """
    if discount_rate < _NO_INTEREST:
        return life_years
    return (1 - (1 + discount_rate) ** -life_years) / discount_rate
