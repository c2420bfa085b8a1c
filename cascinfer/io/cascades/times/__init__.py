"""From cells that spell dates, times and steps to numbers on a clock."""
