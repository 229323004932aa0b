"""What the words of a column heading say about the column."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

UNITS = {
    spelling: spellings.split()[0]
    for spellings in (
        "milliseconds millisecond msec ms",
        "seconds second secs sec s",
        "minutes minute mins min",
        "hours hour hrs hr h",
        "days day d",
        "weeks week wks wk",
        "months month",
        "years year",
    )
    for spelling in spellings.split()
}


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


PERCENT = _set("% percent percentage")
_ONE_FAILURE = _set("failure fault defect bug error issue crash incident")
_FAILURES = _set("failures faults defects bugs errors issues crashes incidents")
_COUNT = _set("fc cfc count counts detected found discovered observed failed")
_NUMBER = _set("number no num nr # index n")
_CUMULATIVE = _set("cumulative cumulated accumulated cum cumul cumsum running cfc")
_PER_INTERVAL = _set("per new each daily weekly monthly")
_CORRECTED = _set("corrected fixed removed resolved closed repaired corrections fixes")
_GAP = _set("tbf gap gaps between interfailure interarrival inter")
_PERIOD = _set("t interval period sprint iteration")
_TIME = _set("time times elapsed runtime")
_LENGTH = _set("length lengths duration")
_OPENED = _set("created creation opened open opendate reported submitted filed occurred")
_DATE = _set("date dates datetime timestamp")
_CLOSED = _CORRECTED | _set("resolution resolutiondate close closing fix completed")
_LATER = _CLOSED | _set("updated modified changed changeddate change due last")
_IDENTIFIER = _set("id key iid ticket")
_SEVERITIES = _set("blocker critical major minor trivial high medium low")
_BACKLOG = _set("open backlog outstanding unresolved")
_REPORT = _set("summary title status state assignee reporter resolution labels component")
_CODE = _set("size loc sloc kloc class module file component methods complexity")
# Numbers that are worked out from failure data, or that only describe a failure.
_DERIVED = PERCENT | _set(
    "rate intensity mean average mttf mtbf predicted expected estimated fitted remaining"
)
_OTHER = _set("id key severity sev priority prio code type")
_KNOWN = frozenset(UNITS).union(
    *(_ONE_FAILURE, _FAILURES, _COUNT, _NUMBER, _CUMULATIVE, _PER_INTERVAL, _CORRECTED, _GAP),
    *(_PERIOD, _TIME, _LENGTH, _OPENED, _DATE, _DERIVED, _OTHER),
    _set("of in the to at on by since previous last total end test testing cpu execution"),
    _set("working calendar effort e f c if ft fn ttf indicator ends censored arrival"),
)


@dataclass(frozen=True)
class Heading:
    """`meaning` is one of those that `_meaning` returns, or "" if the words say nothing."""

    words: frozenset[str]
    meaning: str
    unit: str

    @property
    def certain(self) -> bool:
        """Every word is understood, as in "CPU hours" but not in "Hours spent on the fix"."""
        return bool(self.meaning) and self.words <= _KNOWN

    @property
    def cumulative(self) -> bool:
        return bool(self.words & _CUMULATIVE)

    @property
    def per_interval(self) -> bool:
        return bool(self.words & _PER_INTERVAL) and not self.cumulative

    @property
    def singular(self) -> bool:
        """As in "Failure" or "Bug", which may number the rows instead of counting anything."""
        return self.words <= _ONE_FAILURE

    @property
    def calendar(self) -> bool:
        """As in "Week" or "Interval", and not in "CPU hours"."""
        long_unit = self.unit.split(" ")[-1] in ("days", "weeks", "months", "years")
        return (long_unit or bool(self.words & _PERIOD)) and "person" not in self.words

    @property
    def opened(self) -> bool:
        return bool(self.words & (_OPENED | _COUNT)) and not self.later

    @property
    def closed(self) -> bool:
        return bool(self.words & _CLOSED) and not self.words & {"due", "target", "planned"}

    @property
    def severity(self) -> bool:
        return bool(self.words & _SEVERITIES)

    @property
    def backlog(self) -> bool:
        """As in "Open bugs", which are seldom those found in the interval."""
        return bool(self.words & _BACKLOG)

    @property
    def identifies(self) -> bool:
        """As in "Issue key" or "Bug number", and not in "Parent id"."""
        return bool(self.words) and self.words <= (
            _IDENTIFIER | _ONE_FAILURE | _NUMBER | {"work", "item", "report"}
        )

    @property
    def is_key(self) -> bool:
        """It identifies its row, and cannot be a quantity, as "Number" or "Bug" can."""
        return self.identifies and bool(self.words & _IDENTIFIER)

    @property
    def describes(self) -> bool:
        """As in the columns that every bug tracker has."""
        return bool(self.words & (_REPORT | _OTHER))

    @property
    def of_code(self) -> bool:
        return bool(self.words) and self.words <= _CODE

    @property
    def later(self) -> bool:
        """The date of something that follows a failure, such as its fix."""
        return bool(self.words & _LATER)


@lru_cache(maxsize=4096)
def understand(heading: str) -> Heading:
    text = unicodedata.normalize("NFKC", heading[:200])
    words = re.findall(r"[^\W_]+|[#%]", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).lower())
    if words[:1] == ["#"] and text.startswith("# ") and "of" not in words:
        words = words[1:] if set(words[1:]) - _ONE_FAILURE else words  # a commented-out header
    # A lone letter is a unit in "time (s)", but not in "D" or "Failure(s)".
    letters_count = len(words) > 1 and not re.search(r"(?i)(failure|fault|defect|bug)\(s\)", text)
    unit = next((UNITS[w] for w in words if w in UNITS and (len(w) > 1 or letters_count)), "")
    if unit == "days" and "working" in words:
        unit = "working days"
    return Heading(frozenset(words), _meaning(frozenset(words), unit), unit)


def _meaning(words: frozenset[str], unit: str) -> str:
    rest = words - set(UNITS)
    failure = words & (_ONE_FAILURE | _FAILURES)
    if words in ({"indicator"}, {"censored"}, {"ends", "in", "failure"}):
        return "indicator"
    if {"count", "of"} <= words and words & _IDENTIFIER:  # a pivot table's "Count of Key"
        return "counts"
    if words & _OTHER or (words and words <= _CODE):
        return "other"
    if words & _DERIVED:
        return "derived"
    if words in ({"n", "t"}, {"m", "t"}):  # N(t) and m(t)
        return "counts"
    if rest in ({"f"}, {"c"}):  # C-SFRAT's, besides E for effort
        return "covariate"
    if words & _GAP or rest == {"if"} or ("since" in words and words & {"last", "previous"}):
        return "times" if words & _CUMULATIVE else "gaps"
    if words & _DATE or (words & _OPENED and not words & (_FAILURES | _COUNT)):
        return "dates"
    if "effort" in words or rest == {"e"}:
        return "effort"
    if words & _CORRECTED:
        return "corrected"
    if words & _LENGTH:
        return "clock" if words & _CUMULATIVE else "lengths"
    if rest == {"ttf"} or (failure and "to" in words and (words & _TIME or unit)):
        return "times" if words & _CUMULATIVE else "gaps or times"
    counted = words & _COUNT or (words & _FAILURES and words & (_NUMBER | _PER_INTERVAL))
    if rest == {"ft"} or (failure and words & _TIME and not counted):
        return "times"
    if rest == {"fn"} or (words & _NUMBER and words <= _NUMBER | _ONE_FAILURE):
        return "number"
    if counted or words & _FAILURES or (failure and not unit and not words & _PERIOD):
        return "counts"
    if words & (_TIME | _PERIOD) or unit or words == {"end"}:
        return "clock"
    return "running total" if words and words <= _CUMULATIVE | {"grand", "total"} else ""
