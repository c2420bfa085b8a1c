"""What either sampler estimated, in the words that both use."""

from collections.abc import Iterator

from cascinfer.data.sampled import Fit, Sampled

# A power of in-degree below the first counts as none, and one above the second as in full.
_ALIKE_BELOW, _SHARED_ABOVE = 0.3, 0.7


def sigma_in_words(sampled: Sampled) -> str:
    """Such as "0.42 (90% range 0.31 to 0.55)"."""
    if sampled.sigma_range is None:
        return f"{sampled.sigma:.2f}"
    low, high = sampled.sigma_range
    return f"{sampled.sigma:.2f} (90% range {low:.2f} to {high:.2f})"


def on_the_fit(fit: Fit | None) -> Iterator[str]:
    """Say in one sentence what was found, if the probabilities were fitted."""
    if fit is None:
        return
    if fit.degree_power < _ALIKE_BELOW:
        pattern = "about as often whether it leads to someone with few links or many"
    elif fit.degree_power <= _SHARED_ABOVE:
        pattern = "somewhat less often if it leads to someone with many links"
    else:
        pattern = "much less often if it leads to someone with many links"
    share = f"{float(f'{100 * fit.mean_probability:.2g}'):g}%"
    yield (
        f"The links' probabilities were not given, so they were fitted: a link passes it on about {share} of the time, "
        f"and {pattern}."
    )
