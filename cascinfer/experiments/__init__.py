"""The paper's experiments: a plan lists cases, a sweep solves them on all cores, and summaries pool its table."""
