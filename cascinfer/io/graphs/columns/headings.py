"""What people call the columns of a network."""

import re

from cascinfer.io.vocabulary import words

_CLOCK = r"date|time|datetime|timestamp|ts|dt|t|when|day|week|month|year|hour|minute|second|datum|zeit|fecha"
# For each meaning, the words that give it to a heading.
_MEANINGS = {
    "time": rf"{_CLOCK}|(time)?step|tick|round|epoch|unix(time)?|t[0-2]|stamp|toa|jour|dia|时间|日期",
    "start": rf"({_CLOCK})?(start(ed)?|begin|began|since|entry|enter(ed)?|arriv\w+|admi[st]\w*|checkin|joined|"
    rf"established|beginn|anfang|aufnahme|debut|entree|inicio|ingreso)({_CLOCK})?|in(time|date)|datefrom|fromdate",
    "end": rf"({_CLOCK})?(end(ed)?|until|till|stop|finish(ed)?|exit|leave|left|depart(ed|ure)|disch\w*|checkout|"
    rf"terminus|ende|entlassung|fin|sortie|alta)({_CLOCK})?|out(time|date)|dateto|todate",
    # These mark a start or an end only over dates, or beside a word for a time.
    "weak start": r"first|earliest|from|in|min|opened|von|desde",
    "weak end": r"last|latest|to|out|max|closed|bis|hasta",
    "length of time": r"duration|length|spent|travel|total|mean|avg|average|median|diff|difference|delay|lag|gap|"
    r"interval|per|cumulative|elapsed|n|num|number|count|zone|together",
    # A time that belongs to a person or to the record, and not to a contact.
    "own time": r"onset|symptom\w*|birth|dob|died|death|outcome|recover\w*|report\w*|diag\w*|confirm\w*|test\w*|"
    r"sampl\w+|specimen|isolat\w+|quarantin\w+|infectious|vaccin\w+|updated|modified|deleted|interview\w*|followup|"
    r"source|target|infector|infectee|parent|child|ego|alter",
    "link": r"stay|period|link|edge|tie|call|of|at|valid|active",
    "exposure": r"exp|expos\w+|contact|incub\w+|infect\w+|treat\w+|ill\w*",
    "visit": r"visit\w*|attend\w*|meeting|session|shift",
    "admission": r"admi[st]\w*|disch\w*|aufnahme|entlassung|ingreso|alta",
    "place of care": r"ward|room|bay|bed|floor|unit|icu|hosp\w*|clinic|facility|institution|department|dept|wing|"
    r"building|site|station",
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
