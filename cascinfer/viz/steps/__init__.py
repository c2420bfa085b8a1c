"""The Learn page's lessons, as slides that ui/assets/slides.js draws."""
