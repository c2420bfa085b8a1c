"""The findings as cards. The app draws their charts with plotly, and the report as small SVG."""
