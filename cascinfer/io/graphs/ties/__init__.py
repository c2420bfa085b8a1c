"""Who may have met whom, from a list of cases: by groups, stays and distance."""
