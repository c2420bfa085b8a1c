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
    "post url simulation run policy innovation",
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
# Words that say whose id or date a column holds, in a row that speaks of two.
_PASSED_ON = {"replied", "retweeted", "reposted", "reblogged", "quoted", "referenced", "reference", "forwarded"}
GIVER = {"infector", "parent", "source", "from", "index", "primary", "donor", "sender", "influencer", "transmitter"}
GIVER |= {"original", *_PASSED_ON}
TAKER = {"infectee", "secondary", "target", "child", "recipient", "receiver", "influenced", "to"}
REPLYING = {"reply", "retweet", "repost", "reblog", "quote", "renote", "forward"}
_THREADS = {"link", "conversation", "submission", "root", "original"}
_PEOPLE = {"user", "userid", "username", "uid", "author", "screen", "account", "handle", "owner", "sender", "did"}
# Words that leave a heading the name of an id. The last line is what JSON wraps its records in.
_ID_WORD = re.compile(
    r".*id|ids|no|nr|number|name|code|key|uri|str|case|patient|person|subject|individual|node|user|screen|author|status"
    r"|tweets?|post|message|msg|comment|in|to|of|by"
    r"|record|data|snippet|attributes|payload|value|legacy"
)
# Keys under which a JSON record holds those that came from it.
_CHILDREN = {"children", "replies", "kids", "comments", "reposts", "retweets", "responses", "infectees", "offspring"}
_ADOPTERS = {"adopter", "state", "country", "nation", "city", "county", "province", "firm", "farm", "school", "village"}
# What one node may have several rows for, within one cascade.
_DETAILS = re.compile(
    r"location|place|symptom|test|sample|specimen|visit|dose|type|status|action|result|contact|expos|wave"
)
_RESULT = re.compile(r"result|classif|pcr|serolog|diagnosis|verdict")
_RESULT_WORDS = {"status", "state", "outcome", "definition", "def", "positive"}
_RESULT_WORDS |= {"is", "case", "test", "lab", "final", "infection", "disease"}
_IMPORT_WORDS = {"is", "was", "case", "status", "flag", "infection", "type", "or", "local", "acquired"}
# The times that bound a node's own. Each pattern is sought in the heading's words, and the first that fits counts.
_EXPOSURE, _ONSET_WORD = r"(?=.*\b(exp|expos\w*|contact|window)\b)", r"(?=.*\b(onset|infect(ed|ion))\b)"
_BOUNDS = [
    (None, r"\b(delay|duration|length|lag|days|hours|weeks|count|age|(time|onset) to \w+|since)\b"),
    ("earliest", rf"{_EXPOSURE}.*\b(start\w*|begin\w*|first|earliest|min|from|lower|left)\b"),
    ("latest", rf"{_EXPOSURE}.*\b(end\w*|last|latest|max|to|until|upper|right|stop)\b"),
    ("earliest", rf"{_ONSET_WORD}.*\b(earliest|min|lower|left|after)\b|\bneg(ative)?\b|\bnot before\b|\bonset.* from$"),
    ("latest", rf"{_ONSET_WORD}.*\b(latest|max|upper|right|before)\b|\bnot after\b|\bonset.* to$"),
    ("earliest", r"^(date )?earliest( date| time)?$|\blast (seen )?(healthy|clear|well|uninfected)\b"),
    ("latest", r"^(date )?latest( date| time)?$|\bexpos"),
    ("until", r"(?=.*\b(infectious|contagious|spread))(?=.*\b(end|until|last)\b)"),
    (None, r"\b(end\w*|release\w*|until|exit|lifted|to$)\b"),
    ("until", r"\b(isolat(ed|ion)|quarantin|death|died|deceased|delet|remov|cull|depopul|recover|suspend|banned)"),
    ("reported", r"\b(report|sampl|specimen|swab|collect|test|confirm|diag|admi[st]|hosp|notif|detect|pos(itive)?\b)"),
]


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
    is_timed = _TIME_WORDS.intersection(parts) or ("t" in parts and any(part.startswith(_REACHING) for part in parts))
    if role == "step" and is_timed and not names_other_event(name):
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


def is_id(name: str, beside: Iterable[str] = ()) -> bool:
    """Tell a heading that, but for the words beside, says only that it names something."""
    return all(map(_ID_WORD.fullmatch, set(words(name)).difference(beside)))


def is_key(name: str) -> bool:
    last = "".join(words(name)[-1:])
    return last in ("no", "number", "code", "key", "uri", "str") or last.endswith("id")


@lru_cache(1024)
def names_a_parent(name: str) -> bool:
    said = set(words(name))
    return (bool(said & {"infector", "parent"}) or {"reply", "to"} <= said) and is_id(name, GIVER | REPLYING)


@lru_cache(1024)
def points_back(name: str) -> bool:
    """Tell the name of what a post replies to or passes on, or of a part of that."""
    return not (_PASSED_ON | REPLYING | {"parent"}).isdisjoint(words(name))


def names_a_post_passed_on(name: str) -> bool:
    """Tell the id of the post that a row replies to or passes on, or of that post's author."""
    return points_back(name) and is_key(name) and "root" not in words(name)


def hints_at_a_link(name: str) -> bool:
    return any(
        re.fullmatch(r"by|from|via|contact|link(ed)?|epilink|exposed|told|heard|caught", word) for word in words(name)
    )


def names_a_person(name: str) -> bool:
    return not _PEOPLE.isdisjoint(words(name))


def names_a_thread(name: str) -> bool:
    return not _THREADS.isdisjoint(words(name)) and is_key(name) and is_id(name, _THREADS | {"reply"})


def is_loosely_a_cascade(name: str) -> bool:
    """Tell a heading that may name a cascade, or only something of one row, such as where it was found."""
    return not {"url", "message", "post", "policy", "innovation"}.isdisjoint(words(name)) and not is_key(name)


@lru_cache(1024)
def names_children(name: str) -> bool:
    return not _CHILDREN.isdisjoint(words(name))


def names_an_adopter(name: str) -> bool:
    """Tell what is a node only where no other column is: beside a person, a state is where they live."""
    return not _ADOPTERS.isdisjoint(words(name))


def names_a_detail(name: str) -> bool:
    return any(map(_DETAILS.match, words(name))) or means(name, "group", "place of care")


def names_a_result(name: str) -> bool:
    """Tell the heading of a test's result or a classification. "Sentiment" and "HIV status" are also negative."""
    said = words(name)
    return any(map(_RESULT.match, said)) or (bool(said) and _RESULT_WORDS.issuperset(said))


def asks_for_a_case(name: str) -> bool:
    """Tell a heading under which 0 and no mean that a node is no case. Under "test" they mean that there was none."""
    said = set(words(name))
    return (
        said <= _RESULT_WORDS | {"pcr", "result"}
        and bool(said & {"case", "positive", "result"})
        and "status" not in said
    )


def names_a_negative(name: str) -> bool:
    """Tell the time at which a node was last found not to be reached."""
    return not {"neg", "negative", "healthy", "clear", "well", "uninfected"}.isdisjoint(words(name))


def names_an_import(name: str) -> bool:
    rest = " ".join(word for word in words(name) if word not in _IMPORT_WORDS)
    return bool(re.fullmatch(r"import(ed|ation)?|introduc(ed|tion)|travel (associated|related)|abroad|overseas", rest))


def names_a_moment(name: str) -> bool:
    """Tell a heading under which plain numbers are times."""
    return not (_TIME_WORDS | {"t", "at", "start", "end", "first", "last", "earliest", "latest"}).isdisjoint(
        words(name)
    )


@lru_cache(1024)
def bound_named(name: str) -> str | None:
    """Return the role of a time that is not when a node was reached: earliest, latest, reported or until."""
    said = " ".join(words(name))
    return next((role for role, pattern in _BOUNDS if re.search(pattern, said)), None)


def is_step(name: str) -> bool:
    """Tell a count of steps from a time."""
    return any(spelling in _STEP.split() for spelling in _spellings(name)) or "step" in words(name)


_CLOCK_WORD = r"date|time|datetime|timestamp|ts|dt|t|when|day|week|month|year|hour|minute|second|datum|zeit|fecha"
# For each meaning that a network's columns can have, the words that give it to a heading.
_MEANINGS = {
    "time": rf"{_CLOCK_WORD}|(time)?step|tick|round|epoch|unix(time)?|t[0-2]|stamp|toa|jour|dia|时间|日期",
    "start": rf"({_CLOCK_WORD})?(start(ed)?|begin|began|since|entry|enter(ed)?|arriv\w+|admi[st]\w*|checkin|joined|"
    rf"established|beginn|anfang|aufnahme|debut|entree|inicio|ingreso)({_CLOCK_WORD})?|in(time|date)|datefrom|fromdate",
    "end": rf"({_CLOCK_WORD})?(end(ed)?|until|till|stop|finish(ed)?|exit|leave|left|depart(ed|ure)|disch\w*|checkout|"
    rf"terminus|ende|entlassung|fin|sortie|alta)({_CLOCK_WORD})?|out(time|date)|dateto|todate",
    # These mark a start or an end only over dates, or beside a word for a time.
    "weak start": r"first|earliest|from|in|min|opened|von|desde",
    "weak end": r"last|latest|to|out|max|closed|bis|hasta",
    "first or last": r"first|earliest|last|latest",
    "length of time": r"duration|length|spent|travel|total|mean|avg|average|median|diff|difference|delay|lag|gap|"
    r"interval|per|cumulative|elapsed|n|num|number|count|zone|together",
    # A time that belongs to a person or to the record, and not to a contact.
    "own time": r"onset|symptom\w*|birth|dob|died|death|outcome|recover\w*|report\w*|diag\w*|confirm\w*|test\w*|"
    r"sampl\w+|specimen|isolat\w+|quarantin\w+|infectious|vaccin\w+|updated|modified|deleted|interview\w*|followup|"
    r"source|target|infector|infectee|parent|child|ego|alter",
    "link": r"stay|period|link|edge|tie|call|of|at|valid|active|met|seen",
    "exposure": r"exp|expos\w+|contact|incub\w+|infect\w+|treat\w+|ill\w*",
    "meeting": r"contact|met|meeting|exposure|exposed",
    "visit": r"visit\w*|attend\w*|meeting|session|shift",
    "admission": r"admi[st]\w*|disch\w*|aufnahme|entlassung|ingreso|alta",
    "place of care": r"ward|room|bay|bed|floor|unit|icu|hosp\w*|clinic|facility|institution|department|dept|wing|"
    r"building|station",
    "person": r"(patient|person|case|resident|student|pupil|employee|inmate|subject|participant|study)(id|no|nr)?",
    "group": r"(household|hh|hhold|house|home|family|fam|address|compound|class(room|e)?|school|daycare|nursery|course"
    r"|ward|room|bay|floor|unit|hospital|hosp|clinic|facility|institution|workplace|employer|office|company|department"
    r"|dept|team|shift|crew|dorm(itory)?|cabin|barrack|building|block|wing|village|neighbou?rhood|street|postcode|zip"
    r"|farm|herd|pen|barn|flock|church|club|venue|event|table|bus|flight|cluster|group|site|community"
    r"|haushalt|familie|klasse|schule|station|menage|foyer|famille|ecole|hogar|familia|clase|escuela)s?(id|no|nr|name)?",
    # These make a group's name a trait or an event: age_class, household_size, date_hospital.
    "trait": r"age|blood|risk|sex|gender|ethnic\w*|social|income|size|count|n|total|type|category|setting|status"
    r"|outcome|date|dt|time|day|days|week|stay|admi\w+|is|has|case|treatment|control",
    "latitude": r"(gps|geo|decimal)?(lat|latitude|latitud|breitengrad)",
    "longitude": r"(gps|geo|decimal)?(lon|long|lng|longitude|longitud|langengrad)",
    "x": r"(coord|pos|loc|utm)?x(coord|coordinate|pos|loc)?|easting",
    "y": r"(coord|pos|loc|utm)?y(coord|coordinate|pos|loc)?|northing",
    "distance": r"dist(ance|anz|ancia)?s?|dissimilarity|divergence|snps?|snvs?|km|miles|met(re|er)s|entfernung"
    r"|diffs|differences|mismatches|substitutions|hamming|patristic",
    "no strength": r"id|no|code|key|index|start|end|cluster|group|type|kind|class|category|ward|room|household|age|sex"
    r"|layer|wave|diff|difference|delay|lag|interval|gap|cost|lat|latitude|lon|longitude|x|y",
    "home": r"(household|hh|hhold|house|home|family|fam|address|haushalt|familie|menage|foyer|famille|hogar|familia)"
    r"s?(id|no|nr|name)?",
}
_PATTERNS = {meaning: re.compile(pattern) for meaning, pattern in _MEANINGS.items()}
# Words for the two ends of a link that mean it only side by side.
END_PAIRS = {
    ("inf", "sus"),
    ("infectious", "susceptible"),
    ("infected", "susceptible"),
    ("transmitter", "recipient"),
    ("donor", "recipient"),
    ("giver", "taker"),
    ("seller", "buyer"),
    ("primary", "secondary"),
    ("index", "contact"),
    ("off", "on"),
}


def means(name: str, *meanings: str) -> bool:
    """Tell whether a word of the heading has one of these meanings."""
    return any(_PATTERNS[meaning].fullmatch(word) for meaning in meanings for word in words(name))


def names_a_group(name: str) -> bool:
    return means(name, "group") and not means(name, "trait")
