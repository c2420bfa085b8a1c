"""The Data page without a browser, for what it decides and says."""

from html import unescape

from cascinfer.session.samples import load_sample
from tests.ui.experiments.test_page import notes, opened_on


class DataPage:
    def __init__(self, dataset=None):
        self.app = opened_on(dataset or load_sample("paper"), "data")

    def upload(self, slot, name, content):
        uploader = next(one for one in self.app.file_uploader if one.key.startswith(f"upload_{slot}"))
        return self._after(uploader.set_value((name, content.encode(), "text/plain")))

    def press(self, label):
        return self._after(next(button for button in self.app.button if button.label == label).click())

    def choose(self, label, value):
        return self._after(self.widget(label).set_value(value))

    def widget(self, label):
        kinds = self.app.selectbox, self.app.multiselect, self.app.text_input, self.app.button_group, self.app.toggle
        return next((one for kind in kinds for one in kind if one.label == label), None)

    def give_role(self, column, role):
        return self.choose(f"Role of ` {column} `", role)

    def _after(self, widget):
        widget.run()
        assert not self.app.exception
        return self

    @property
    def said(self):
        return unescape(notes(self.app))

    @property
    def workspace(self):
        return self.app.session_state["workspace"]

    @property
    def dataset(self):
        return self.workspace.dataset
