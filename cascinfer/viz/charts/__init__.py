"""The plotly charts, and the tables and report made with them."""
