"""The Learn page's lessons, as slides that web/slides.js draws."""
