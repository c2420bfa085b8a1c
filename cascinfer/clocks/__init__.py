"""Real time: clocks, dates as numbers, and the delays from parent to child."""
