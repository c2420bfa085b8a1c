"""Explore: one cascade, what was seen of it, and what a solver makes of that."""

from cascinfer.ui import navigation, state, text

navigation.start_page()
text.caption(state.dataset().name)
