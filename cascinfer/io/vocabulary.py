"""What people call their columns. Within a role, earlier names win."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

_PROBABILITY = "probability prob proba p pr f chance likelihood wahrscheinlichkeit probabilite probabilidad 概率"
_STEP = "step timestep generation gen depth level hop round iteration tick schritt etape paso"
_TIME = (
    "toa time t date timestamp ts datetime when created posted published day week epiweek isoweek yearweek hour minute "
    "second month yearmonth year datum zeit fecha 时间 日期"
)
_NAMES = {
    "source": "source from src sender tail origin start influencer infector parent ego caller citing follower "
    "quelle von origen origem fuente sorgente источник 源 起点",
    "target": "target to dst dest destination tgt trg receiver recipient head end sink influenced infectee child alter "
    "callee cited followee followed following ziel nach cible destino destinazione цель 目标 终点",
    "weight": f"{_PROBABILITY} weight w wt value strength count n freq frequency score intensity capacity amount "
    "times num number gewicht poids peso вес 权重",
    "node": "node vertex case child infectee user screenname person patient individual account member id name label "
    "actor author who customer employee student agent host knoten noeud nodo 节点",
    "step": f"{_STEP} onset {_TIME}",
    "parent": "parent infector infectedby infectedfrom sourcecase sourceofinfection infectionsource predecessor "
    "influencer referrer referredby invitedby recruiter recruitedby heardfrom retweetedfrom ancestor inreplyto replyto",
    "cascade": "cascade outbreak tree thread episode meme hashtag topic story rumor rumour item message "
    "post url simulation run",
    "reached": "reached infected adopted activated active ill sick affected",
}
SYNONYMS = {role: names.split() for role, names in _NAMES.items()}
# Words that add nothing to a name: "FromNodeId" is "from".
_FILLERS = {"id", "ids", "node", "name", "vertex", "user", "edge", "label", "no", "nr", "idx", "of", "at", "is", "was"}
# Words that make a longer name a time: "date of onset".
_TIME_WORDS = {*_STEP.split(), *_TIME.split(), "onset", "dt"} - {"t", "gen", "level", "second", "round"}
# An onset is observed, where a date of infection is presumed.
_ONSET = ("onset", "symptom", "prodrome")
_REACHING = ("infect", "adopt", "activ", "reach", "first", "seen", "observ")
_OTHER_EVENT = (
    "birth",
    "dob",
    "died",
    "death",
    "outcome",
    "recover",
    "discharge",
    "updated",
    "zone",
    "parent",
    "infector",
)


def words(name: str) -> list[str]:
    """Split a column name into lower-case words, without accents or a bracketed unit."""
    name = re.sub(r"(?<=\S)\s*[(\[].*", "", unicodedata.normalize("NFKD", name[:200]))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", "".join(char for char in name if not unicodedata.combining(char)))
    return re.findall(r"[^\W_]+", spaced.casefold())


@lru_cache(1024)
def _spellings(name: str) -> list[str]:
    parts = words(name)
    whole = "".join(parts)
    meaningful = "".join(part for part in parts if part not in _FILLERS)
    return [whole, meaningful, re.sub("(node)?(id|name)?$", "", whole), re.sub("(id|name|(?<=...)s)$", "", whole)]


@lru_cache(4096)
def rank(name: str, role: str) -> float | None:
    """Say how well a column name fits a role: lower is better, and None is not at all."""
    synonyms = SYNONYMS[role]
    for inexactness, spelling in enumerate(_spellings(name)):
        if spelling in synonyms:
            return synonyms.index(spelling) + inexactness / 10
    parts = words(name)
    if role == "weight" and is_probability(name):
        return 1
    if role == "step" and _TIME_WORDS.intersection(parts) and not names_other_event(name):
        if any(part.startswith(_ONSET) for part in parts):
            return synonyms.index("onset") + 0.5
        return len(synonyms) + (not any(part.startswith(_REACHING) for part in parts))
    if role in ("source", "target", "weight") and role in parts:
        return len(synonyms)
    return None


def find_roles(names: Sequence[str], roles: Iterable[str]) -> dict[str, int]:
    """Give each role its best-named column. Earlier roles choose first."""
    found: dict[str, int] = {}
    for role in roles:
        ranks = {column: rank(name, role) for column, name in enumerate(names[:200]) if column not in found.values()}
        if fitting := [(fit, column) for column, fit in ranks.items() if fit is not None]:
            found[role] = min(fitting)[1]
    return found


def count_known(names: Sequence[str]) -> int:
    """Count the roles that these cells name. Single letters are as often nodes, and do not count."""
    return len(
        find_roles(
            [name for name in names if (len(name) > 1 or not name.isascii()) and name.strip("0123456789.-")], SYNONYMS
        )
    )


def is_probability(name: str) -> bool:
    longer = any(word in ("prob", "proba") or word.startswith("probabili") for word in words(name))
    return longer or any(spelling in _PROBABILITY.split() for spelling in _spellings(name))


def names_other_event(name: str) -> bool:
    """Tell the time of something other than being reached, such as a birth."""
    return any(word.startswith(_OTHER_EVENT) for word in words(name))


def is_step(name: str) -> bool:
    """Tell a count of steps from a time."""
    return any(spelling in _STEP.split() for spelling in _spellings(name)) or "step" in words(name)
