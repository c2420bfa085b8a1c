"""Speed, memory and accuracy, measured as ratios within one run. See docs/reference/benchmarks.md."""
