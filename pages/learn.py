"""Learn: the model, the two kinds of tree and the paper's algorithms, as slides to lecture from."""

import streamlit as st

from cascinfer.ui.learn import lessons
from cascinfer.ui.shared import navigation

navigation.start_page()

with st.sidebar:
    lesson = lessons.choose_lesson()

lessons.show(lesson)
