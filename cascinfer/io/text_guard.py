"""The apostrophe that keeps a spreadsheet from running a name as a formula or turning it into a number or a date."""

import re

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_AT_RISK = re.compile(
    rf"""'*(?:
        [=+\-@#%\t\r＝＋－＠].* | //.*          # formulas, and the marks of comment lines
      | (?!(?:0|[1-9][0-9]{{0,10}})\Z)          # a short whole number survives as it is
        [$€£(]?[.,]?\d[\d.,:/\- ]*(?:e[+\-]?\d+|[%)]|[ap]m?)?
      | true | false
      | {_MONTH}[\-/. ]?\d+ | \d+[\-/. ]?{_MONTH}(?:[\-/. ]?\d+)?
    )""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
# A spreadsheet that splits at semicolons or tabs starts a new cell inside a name, whatever the quotes around it.
_BREAK, _FORMULA = r"[;\t\r\n]", r"""['" ]*[=+\-@＝＋－＠]"""
_INNER_FORMULA = re.compile(rf"(?<={_BREAK})(?={_FORMULA})")
_INNER_GUARD = re.compile(rf"(?<={_BREAK})'(?={_FORMULA})")


def guard(text: str) -> str:
    text = _INNER_FORMULA.sub("'", text)
    return f"'{text}" if _AT_RISK.fullmatch(text) else text


def unguard(text: str) -> str:
    """Undo guard(). An apostrophe that it would not have written belongs to the name."""
    if "'" not in text:
        return text
    return _INNER_GUARD.sub("", text[1:] if text.startswith("'") and _AT_RISK.fullmatch(text, 1) else text)
