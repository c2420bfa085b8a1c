"""The priors, and the problem laid out as the arrays that the sampler reads."""
