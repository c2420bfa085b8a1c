"""The workspace file: a zip of one JSON document and some arrays. docs/reference/workspace.md defines it."""

import io
import json
import zipfile

from cascinfer.errors import InputError
from cascinfer.io.json_text import parse_json
from cascinfer.io.source import ZIP, opened_zip
from cascinfer.session.workspace import Workspace
from cascinfer.session.workspace_file.arrays import MEMBERS, members_of
from cascinfer.session.workspace_file.reading import workspace_from
from cascinfer.session.workspace_file.writing import document_of

FORMAT = "cascinfer-workspace"
VERSION = 3
SUFFIX = ".cascinfer"
_DOCUMENT = "workspace.json"


def workspace_bytes(workspace: Workspace) -> bytes:
    document = {"format": FORMAT, "version": VERSION} | document_of(workspace)
    text = json.dumps(document, ensure_ascii=False, default=lambda array: array.tolist())
    members = {_DOCUMENT: text.encode()} | members_of(workspace)
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            # A ZipInfo carries no date, so the same workspace always gives the same bytes.
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, compresslevel=1)
    return file.getvalue()


def read_workspace(data: bytes) -> Workspace:
    not_one = InputError(f"This is not a saved workspace. Those are made with Save workspace, and end in {SUFFIX}.")
    if not data.startswith(ZIP):
        raise not_one
    with opened_zip(data) as archive:
        members = {name: archive.read(name) for name in (_DOCUMENT, *MEMBERS) if name in archive.namelist()}
    document = parse_json(members.get(_DOCUMENT, b"null"))
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise not_one
    if (version := document.get("version")) not in range(1, VERSION + 1):
        raise InputError(
            f"The workspace has format version {version!r}, and this release reads up to {VERSION}. Upgrade cascinfer."
        )
    try:
        return workspace_from(document, members)
    except InputError as error:
        raise InputError(f"The workspace is damaged. {error}") from None
