"""What a user has loaded and chosen, with no Streamlit."""
