"""Learn: the model, the two kinds of tree and the paper's algorithms, as slides to lecture from."""

import streamlit as st

from cascinfer.ui import learn, navigation

navigation.start_page()

with st.sidebar:
    lesson = learn.choose_lesson()

learn.show(lesson)
