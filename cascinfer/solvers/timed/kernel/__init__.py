"""The compiled part of the sampler: a chain's state, the likelihood and the moves."""
