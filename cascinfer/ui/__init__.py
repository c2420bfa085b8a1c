"""The app's Streamlit side: a folder for each page, and one for what they share."""
