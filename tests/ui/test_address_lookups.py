"""What ui/server.py replaces in Streamlit must still be what Streamlit calls. Nothing here opens a socket."""

import socket
from unittest.mock import Mock

import pytest
import requests
from streamlit import net_util
from streamlit.web.server import server_util

from cascinfer.ui import server

REPLACED = ("get_external_ip", "get_internal_ip")


@pytest.fixture
def network(monkeypatch):
    """A mock in place of every way out."""
    way_out = Mock(side_effect=OSError("This test has no network."))
    for owner, name in ((socket, "socket"), (socket, "getaddrinfo"), (requests, "get")):
        monkeypatch.setattr(owner, name, way_out)
    monkeypatch.setattr(server, "_own_addresses", lambda: ["own.test"])
    # This fails if a name has gone, and puts the originals back afterwards.
    for name in REPLACED:
        monkeypatch.setattr(net_util, name, getattr(net_util, name))
    return way_out


def test_streamlit_judges_an_origin_by_our_stand_ins_and_looks_nothing_up(network, capsys):
    server._forbid_address_lookups()
    assert server_util.is_url_from_allowed_origins("http://own.test")
    assert not server_util.is_url_from_allowed_origins("http://class.test")
    assert not network.called and not capsys.readouterr().err


@pytest.mark.parametrize("name", REPLACED)
def test_a_streamlit_that_has_renamed_one_is_warned_of(name, network, monkeypatch, capsys):
    monkeypatch.delattr(net_util, name)
    server._forbid_address_lookups()
    assert f"has no {name}" in capsys.readouterr().err
