"""Knowing whether the server has yet to take up a rerun that a page asked for. The page itself does not show that."""

from weakref import WeakSet

from playwright.sync_api import Page, WebSocket
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

_asked: WeakSet[Page] = WeakSet()
_running: WeakSet[Page] = WeakSet()


def watch(page: Page) -> None:
    def sent(frame: bytes | str) -> None:
        message = BackMsg.FromString(frame)
        # A fragment's rerun gets no answer if the fragment has gone.
        if message.HasField("rerun_script") and not message.rerun_script.fragment_id:
            _asked.add(page)

    def received(frame: bytes | str) -> None:
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session") and not message.metadata.run.fragment_ids:
            _asked.discard(page)
            _running.add(page)
        if message.HasField("script_finished") and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            _running.discard(page)

    def listen(socket: WebSocket) -> None:
        socket.on("framesent", sent)
        socket.on("framereceived", received)

    page.on("websocket", listen)


def is_under_way(page: Page) -> bool:
    return page in _asked or page in _running
