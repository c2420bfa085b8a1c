"""One cell's date, week, month, time of day or duration, as days."""

import re
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from email.utils import parsedate_to_datetime
from typing import Literal, NamedTuple

from dateutil import parser

from cascinfer.clocks.clock import DAY, EPOCH, SECONDS
from cascinfer.io.tables.layout import looks_like_moment

DAY_AND_MONTH = re.compile(r"(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d{2})\b,?(.*)")
_YEAR = r"(?P<year>(?:1[5-9]|2[01])\d\d)"
_YEAR_FIRST = re.compile(r"(\d{4}) ?[./年-] ?(\d{1,2}) ?[./月-] ?(\d{1,2})(?!\d)日?(.*)")
_ISO = re.compile(rf"{_YEAR}(-\d\d-\d\d|-?W\d\d-?\d|(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01]))([T ]\d.*)?")
_PACKED = re.compile(rf"({_YEAR}(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01]))([012]\d[0-5]\d[0-5]\d)")
_ORDINAL = re.compile(rf"{_YEAR}-(\d{{3}})")
# As SAS, Stata and web servers write it: 01MAR2024:10:00:00.
_NAMED_MONTH = re.compile(
    r"(\d{1,2})/?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/?(\d{4})(?:[: ](.*))?", re.IGNORECASE
)
_TWEETED = re.compile(r"[A-Z][a-z]{2} [A-Z][a-z]{2} \d\d \d\d:\d\d:\d\d \+\d{4} \d{4}")
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?([ap])m)?", re.IGNORECASE)
_PERIODS = [
    re.compile(shape, re.IGNORECASE)
    for shape in (
        rf"{_YEAR}[-_/ ]?(?P<mark>w|wk|kw|week|m|q|年) ?(?P<number>\d\d?)月?",
        rf"(?P<mark>w|wk|kw|week|q) ?(?P<number>\d\d?)[-_/, ]+{_YEAR}",
        rf"{_YEAR}(?P<mark>)[-_/](?P<number>\d\d?)",
        rf"(?P<mark>)(?P<number>\d\d?)[-/]{_YEAR}",
    )
]
_AMOUNT = r"\d{1,12}(?:[.,]\d+)?"
_ISO_DURATION = re.compile(
    "(-?)P(?=.*\\d){0}Y)?{0}M)?{0}W)?{0}D)?(?:T{0}H)?{0}M)?{0}S)?)?".format(f"(?:({_AMOUNT})"), re.IGNORECASE
)
_UNIT = r"(years?|months?|weeks?|wks?|w|days?|d|hours?|hrs?|h|minutes?|mins?|m|seconds?|secs?|s)"
_SPAN = re.compile(rf"([+-]?)((?:{_AMOUNT} ?{_UNIT},? ?)+)\+?(?P<clock>\d\d?:[\d:.]+)?", re.IGNORECASE)
_BY_LETTER = {name[0]: name for name in SECONDS if name != "month"}
_NUMBERED = re.compile(r"(day|week|hour|month|year) ?(-?\d{1,9})", re.IGNORECASE)
# Names that stand for one offset wherever they are used. CST and IST do not.
_ZONES = {"WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3, "MSK": 3, "HKT": 8, "SGT": 8}
_ZONES |= {"JST": 9, "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13, "EDT": -4, "EST": -5, "CDT": -5}
_ZONES |= {"MDT": -6, "MST": -7, "PDT": -7, "PST": -8, "UTC": 0, "GMT": 0, "Z": 0}
_ONE_DAY, _UTC_EPOCH = timedelta(days=1), EPOCH.replace(tzinfo=UTC)
# A leap year that no record has, for the parts that a date leaves out.
_NO_YEAR = datetime(4, 1, 1)
_LONGEST = 100

Kind = Literal["date", "week", "month", "quarter", "yearless", "clock", "duration"]


class Moment(NamedTuple):
    kind: Kind
    # Since 1970 in UTC; since New Year for "yearless", and from 0 for "clock" and "duration".
    days: float
    # The days by which its zone is ahead of UTC, if it names one.
    offset: float | None = None


class Habits(NamedTuple):
    """What a column as a whole says about its cells."""

    order: str | None = None
    # 2024-03 is the third week, and not March.
    counts_weeks: bool = False
    # The CDC's weeks start on Sunday, and ISO's on Monday.
    sunday_weeks: bool = False


def looks_like_date(cell: str) -> bool:
    """dateutil would read "May", "now" or "3/1" as a date too, and guess the rest."""
    spellings = (_ISO, _PACKED, DAY_AND_MONTH, _YEAR_FIRST, _ORDINAL, _NAMED_MONTH, _CLOCK, *_PERIODS)
    return len(cell) <= _LONGEST and (
        any(spelling.fullmatch(cell) for spelling in spellings)
        or looks_like_moment(cell)
        or _duration(cell) is not None
    )


def is_clock_time(cell: str) -> bool:
    return _CLOCK.fullmatch(cell) is not None


def period_of(cell: str) -> re.Match[str] | None:
    """Match a year with the number of a week, month or quarter. The groups are year, mark and number."""
    return next(filter(None, (shape.fullmatch(cell) for shape in _PERIODS)), None)


def read_moment(cell: str, habits: Habits) -> Moment | None:
    if len(cell) > _LONGEST:
        return None
    try:
        if rewritten := cell if _ISO.fullmatch(cell) else _year_first(cell, habits.order):
            return _date(rewritten)
        if _TWEETED.fullmatch(cell):  # they come by the million, and dateutil is slow
            return _since_1970("date", parsedate_to_datetime(f"{cell[4:11]}{cell[26:]}{cell[10:25]}"))
        if clock := _CLOCK.fullmatch(cell):
            return Moment("clock", _clock_seconds(clock) / DAY)
        if period := period_of(cell):
            return _period(int(period["year"]), period["mark"].casefold(), int(period["number"]), habits)
        if (seconds := _duration(cell)) is not None:
            return Moment("duration", seconds / DAY)
        return _in_words(cell) if looks_like_date(cell) else None
    except (ValueError, ArithmeticError):
        return None


def _year_first(cell: str, order: str | None) -> str | None:
    """Rewrite the spellings that dateutil would guess at, row by row."""
    if parts := DAY_AND_MONTH.fullmatch(cell):
        day, _, month, year, rest = parts.groups()
        if order == "month-first":
            day, month = month, day
        if len(year) == 2:
            year = ("20" if int(year) < 69 else "19") + year
    elif parts := _YEAR_FIRST.fullmatch(cell):
        year, month, day, rest = parts.groups()
    elif parts := _PACKED.fullmatch(cell):
        return f"{parts[1]}T{parts[3]}"
    else:
        return datetime.strptime(cell, "%Y-%j").date().isoformat() if _ORDINAL.fullmatch(cell) else None
    return f"{year}-{month:0>2}-{day:0>2}{rest}"


def _date(text: str) -> Moment:
    try:
        return _since_1970("date", datetime.fromisoformat(text))
    except ValueError:
        # A faulty day must not get the second, more forgiving reading.
        day, *rest = re.split("[T ]", text, maxsplit=1)
        day, time = date.fromisoformat(day).isoformat(), "".join(rest)
    if re.match(r"24:?00", time):
        midnight = _date(f"{day}T00{time[2:]}")
        return midnight._replace(days=midnight.days + 1)
    return _in_words(f"{day} {time}")


def _in_words(text: str) -> Moment:
    if parts := _NAMED_MONTH.fullmatch(text):
        text = " ".join(filter(None, parts.groups()))
    # dateutil takes GMT+2 as POSIX does, for two hours behind. A zone's long name adds nothing to its offset.
    text = re.sub(r"(?:GMT|UTC) ?(?=[+-]\d)|\s*[(\[][^\d]*[)\]]$", "", text)
    moment = parser.parse(text, default=_NO_YEAR, tzinfos=_zone)
    if moment.year == _NO_YEAR.year:
        return Moment("yearless", (moment.replace(tzinfo=None) - _NO_YEAR) / _ONE_DAY)
    return _since_1970("month" if len(re.findall(r"\d+", text)) == 1 else "date", moment)


def _zone(name: str | None, offset: int | None) -> tzinfo | None:
    if offset is not None:
        return timezone(timedelta(seconds=offset))
    return timezone(timedelta(hours=_ZONES[name])) if name in _ZONES else None


def _since_1970(kind: Kind, moment: datetime) -> Moment:
    if (offset := moment.utcoffset()) is None:
        return Moment(kind, (moment - EPOCH) / _ONE_DAY)
    return Moment(kind, (moment - _UTC_EPOCH) / _ONE_DAY, offset / _ONE_DAY)


def _period(year: int, mark: str, number: int, habits: Habits) -> Moment | None:
    if mark == "q":
        return _since_1970("quarter", datetime(year, 3 * number - 2, 1))
    if "w" not in mark and (mark or not habits.counts_weeks):
        return _since_1970("month", datetime(year, number, 1))
    start = _first_week(year, habits.sunday_weeks) + timedelta(weeks=number - 1)
    return _since_1970("week", start) if number and start < _first_week(year + 1, habits.sunday_weeks) else None


def _first_week(year: int, from_sunday: bool) -> datetime:
    """In both calendars, the first week is the one that holds 4 January."""
    fourth = datetime(year, 1, 4)
    return fourth - timedelta(days=(fourth.weekday() + from_sunday) % 7)


def _clock_seconds(clock: re.Match[str]) -> float:
    hours = int(clock[1]) % 12 + 12 * (clock[4] in "pP") if clock[4] else int(clock[1])
    return 3_600 * hours + 60 * int(clock[2]) + float(clock[3] or 0)


def _duration(cell: str) -> float | None:
    """Return the seconds in PT36H, "1 day, 2:00:00", "1h 30m" or "Day 3"."""
    if numbered := _NUMBERED.fullmatch(cell):
        return int(numbered[2]) * SECONDS[numbered[1].casefold()]
    if found := _ISO_DURATION.fullmatch(cell):
        amounts = [(amount, unit) for amount, unit in zip(found.groups()[1:], SECONDS, strict=True) if amount]
        rest = 0.0
    elif found := _SPAN.fullmatch(cell):
        pairs = re.findall(rf"({_AMOUNT}) ?{_UNIT}", found[2].casefold())
        amounts = [(amount, "month" if word[:2] == "mo" else _BY_LETTER[word[0]]) for amount, word in pairs]
        clock = _CLOCK.fullmatch(found["clock"] or "0:00")
        if clock is None:
            return None
        rest = _clock_seconds(clock)
    else:
        return None
    seconds = sum(float(amount.replace(",", ".")) * SECONDS[unit] for amount, unit in amounts)
    # Python writes an hour before 0 as "-1 day, 23:00:00".
    return rest + (-seconds if found[1] == "-" else seconds)
