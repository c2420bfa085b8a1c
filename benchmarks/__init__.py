"""Speed, memory and accuracy, measured as ratios within one run. See docs/benchmarks.md."""
