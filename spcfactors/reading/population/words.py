"""What the words of a header or of a row's label suggest. The numbers must agree with them."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache


class Role(Enum):
    """What a column may hold. Where a header mentions several, the first of these wins."""

    RUNNING = auto()
    # How often each value occurs: "count", which is as often a count of defects, and "frequency", which is not.
    COUNT = auto()
    FREQUENCY = auto()
    # A word that may mean either how often or how much, as "quantity" and "n" do.
    AMOUNT = auto()
    SHARE = auto()
    WEIGHT = auto()
    SUMMARY = auto()
    VALUE = auto()
    INDEX = auto()
    TIME = auto()


WEIGHTS = (Role.COUNT, Role.FREQUENCY, Role.AMOUNT, Role.SHARE, Role.WEIGHT)
LABELS = (Role.INDEX, Role.TIME)


def _words(text: str) -> list[str]:
    """The words of a text, in small letters and without accents."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+", plain)


# A specification, a control limit or another figure that cannot be recomputed from the observations alone.
SPECIFICATION = "specification"
_SUMMARY_WORDS = {
    "sum": "total totals subtotal sum summe gesamt somme suma soma totale somma totaal som razem celkem součet summa "
    "toplam итого всего сумма 合計 合计 总计 합계",
    "mean": "mean average avg ave xbar mittelwert mittel durchschnitt moyenne promedio media média gemiddelde średnia "
    "průměr medel medelvärde ortalama среднее 平均 平均值 平均値 均值 평균",
    "median": "median mediana",
    "minimum": "minimum 最小 最小值 最小値",
    "maximum": "maximum 最大 最大值 最大値",
    "range": "range spannweite étendue rango amplitude rozstęp размах 极差 範囲",
    "standard deviation": "sd stdev stddev std stdv standardabweichung stabw streuung "
    "écart padrão estándar 标准差 標準偏差",
    "variance": "variance var",
    SPECIFICATION: "rbar sbar mr sigma cp cpk pp ppk ucl lcl usl lsl target nominal nom tolerance tol spec "
    "specification limit soll sollwert nennmaß toleranz osg usg otg utg ogw ugw cible lsi lss objetivo tolerancia lse "
    "lie lsc lic nominale tolleranza номинал допуск 上限 下限 公差 規格 规格",
}
# A person, a shift or a grade may have one of these names as well.
_SHORT_SUMMARY_WORDS = {
    "minimum": "min lowest mínimo",
    "maximum": "max highest máximo",
    "count": "n count anzahl",
    "range": "r",
    "standard deviation": "s",
    "mean": "x",
    "sum": "all",
    SPECIFICATION: "cl",
}
_SUMMARIES, _SHORT_SUMMARIES = (
    {word: name for name, text in table.items() for word in _words(text)}
    for table in (_SUMMARY_WORDS, _SHORT_SUMMARY_WORDS)
)
_WORDS = {
    role: frozenset(_words(text))
    for role, text in {
        Role.RUNNING: "cumulative cum cumul cdf kumuliert cumulé acumulada acumulado",
        Role.COUNT: "count counts anzahl recuento conteo aantal antal",
        Role.FREQUENCY: "freq frequency frequencies tally occurrences häufigkeit effectif effectifs fréquence "
        "frecuencia frequência frequenza frequentie liczność četnost частота 度数 频数",
        Role.AMOUNT: "n f fi ni qty quantity menge cantidad quantidade",
        Role.SHARE: "p pr prob probability probabilities pmf percent percentage pct proportion share "
        "wahrscheinlichkeit probabilité probabilidad anteil prozent",
        Role.WEIGHT: "weight weights",
        Role.SUMMARY: " ".join(_SUMMARY_WORDS.values()),
        Role.VALUE: "x xi value values reading readings measurement measurements measured actual result wert messwert "
        "istwert valeur mesure valor medida medición valore waarde",
        Role.INDEX: "sample no nr num number id index idx part row obs observation serial sn piece item seq unnamed "
        "subgroup batch lot trial operator appraiser inspector shift machine group replicate rep run order rownames "
        "cavity station line spindle head nozzle position stichprobe probe teil gruppe charge los nest kavität "
        "échantillon pièce groupe muestra pieza lote subgrupo grupo amostra peça campione pezzo lotto próbka №",
        Role.TIME: "date time timestamp day week month year hour datum zeit tag woche jour heure fecha día hora",
    }.items()
}
# These add nothing to a role, and take nothing from it: "Upper spec limit" is a summary, and "Part length" no index.
_FILLERS = frozenset(
    _words("of the in de der du rel relative abs absolute observed upper lower grand overall sub obere untere")
)
_IN_SUMMARIES = frozenset(_words("bar sample process control standard dev deviation type desviación desvio"))


def _named_words(header: str) -> list[str]:
    """The words of a header without its unit in brackets, and with a word for each of # and %."""
    header = re.sub(r"(?i)\b(number|no\.?|#) of\b", " qty ", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", header))
    name, *brackets = re.split(r"[(\[)\]]", header.replace("#", " no "))
    return _words(name.replace("%", " percent ")) or (["percent"] if "%" in "".join(brackets) else [])


def mentioned(header: str) -> Role | None:
    """Return the role that any one word of a header names.

    That identifies a header, but is weak evidence of the role.
    """
    words = _named_words(header)
    return next((role for role, known in _WORDS.items() if known.intersection(words)), None)


def mentions_an_index(header: str) -> bool:
    return not _WORDS[Role.INDEX].isdisjoint(_named_words(header))


def named(header: str) -> Role | None:
    """The role that a header names as a whole: `%` and `Part no.` do, and `Moisture %` and `Part length` do not."""
    words = [word for word in _named_words(header) if word not in _FILLERS]
    role = mentioned(header)
    if role in (Role.RUNNING, Role.SUMMARY) or not words:
        return role
    if len(words) > 1 and (words[-1] in ("no", "nr", "id", "number") or words[0] == "no"):
        return Role.INDEX
    if words[0] == "qty" and len(words) > 1:
        return Role.AMOUNT
    if role is Role.WEIGHT and re.search(r"[(\[]\s*[^%\s]", header):  # Weight (g)
        return None
    akin = (Role.VALUE, Role.INDEX) if role is Role.VALUE else LABELS if role in LABELS else WEIGHTS
    is_only_that = all(any(word in _WORDS[other] for other in akin) for word in words)
    if is_only_that and role is Role.INDEX and _WORDS[Role.TIME].intersection(words):
        return Role.TIME  # Run time
    return role if is_only_that else None


@lru_cache(maxsize=4096)
def named_in_a_label(label: str, may_be_short: bool = False) -> frozenset[str]:
    """Return the statistics that a row's label names, or SPECIFICATION. It names none if it has any other word."""
    text = re.sub(r"(?i)\b([xrs])[- ]bar\b", r"\1bar", re.sub(r"(?i)\bstandard dev(iation)?\b", "sd", label))
    words = set(_words(text))
    if words.difference(_SUMMARIES, _SHORT_SUMMARIES, _FILLERS, _WORDS[Role.VALUE], _IN_SUMMARIES):
        return frozenset()
    if not (may_be_short or words.intersection(_SUMMARIES)):
        return frozenset()
    known = _SUMMARIES | _SHORT_SUMMARIES
    return frozenset(known[word] for word in words if word in known)


def numbers_readings(header: str) -> bool:
    """Whether a header may stand over the numbers of the observations, as `Reading` may and `Value` does not."""
    return not {"reading", "measurement", "result", "mesure", "medida", "medicion"}.isdisjoint(_named_words(header))


def families(headers: dict[int, str]) -> list[list[int]]:
    """Group the columns whose headers form a series, such as x1, x2 or O1.T1, O1.T2 or A, B, C, largest first."""
    stems: dict[str, list[int]] = {}
    for k, header in headers.items():
        plain = unicodedata.normalize("NFKC", header)
        if re.search(r"\d", plain) and not re.search(r"\d[\W_]+\d", plain):  # as in the interval 10-19
            stems.setdefault(re.sub(r"\d+(st|nd|rd|th)?|[\W_]", "", plain.lower()), []).append(k)
    letters = [k for k, header in headers.items() if len(header) == 1 and header.isalpha()]
    if len(letters) > 2 and "abcdefghijklmnopqrstuvwxyz".startswith("".join(headers[k] for k in letters).lower()):
        return [letters]
    return sorted((columns for columns in stems.values() if len(columns) > 1), key=len, reverse=True)
