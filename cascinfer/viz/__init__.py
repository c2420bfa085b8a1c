"""Figures made from results, with no Streamlit."""
