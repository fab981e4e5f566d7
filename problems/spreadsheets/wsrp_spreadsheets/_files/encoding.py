"""Turns the bytes of a text file into text."""

import codecs
import functools
import itertools
import re
import unicodedata
from collections.abc import Callable, Sequence

from wsrp import Fault, InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_ONE_BYTE_PAGES = (
    *("cp1252", "cp1250", "cp1254", "cp1257", "cp1255", "cp1251", "cp1253", "cp1256", "cp874"),
    *("mac_roman", "cp850"),
)
_SURE_PAGES = _ONE_BYTE_PAGES[:5]  # natural words are evidence enough for these
_ASIAN_PAGES = ("cp932", "gbk", "cp949", "cp950")
_ALPHABETS = (
    *("àâæçéèêëîïôœùûüÿ", "áéíóúñüï", "àáâãçéêíóôõú", "àèéìòóùï", "äöüßé", "åäöæøé"),
    *("áðéíóúýþæö", "ąćęłńóśźż", "áčďéěíňóřšťúůýžäĺľôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    *("çğ\u0131öşüâî", "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
)
_PUNCTUATION = "\u00a0£€°–—\u2018’“”„…«»\u00b4"
_UNNATURAL = re.compile(
    r"[^\W\d][£€„…«°“][^\W\d]"
    r"|[\u05da\u05dd\u05df\u05e3\u05e5]\w|[\u05b0-\u05c7]"  # Hebrew: an early final letter, a point
    r"|^(?!.*[áéíóúæ]).*[ðþýÝ]"  # Turkish, taken for Icelandic
)
_FOREIGN_WORD = re.compile(rb"(?:(?<![A-Za-z])[A-Za-z]{1,40})?[\x80-\xff][@-~\x80-\xff]*")
_SAMPLE_BYTES = 1_000_000
_SAMPLE_WORDS = 200
_ADVICE = "Save the file as CSV UTF-8."


def decode(content: bytes, others: Sequence[bytes], warn: Callable[[str], None]) -> str:
    """The text. A code page has to be guessed, which the `others` of the same day help with."""
    if declared := _declared(content):
        try:
            return content.decode(declared)
        except UnicodeDecodeError as error:
            line = error.object.count(b"\n", 0, error.start) + 1
            message = f"is not valid {error.encoding.upper()}. {_ADVICE}"
            raise InputError(Fault(message, f"line {line}")) from None
    if _decodes(content, "utf-8"):
        return content.decode()
    page = _code_page(content, others)
    if page in _ASIAN_PAGES:
        text = content.decode(page)
    else:
        mend = functools.cache(lambda word: _mended(word, page))
        text = _FOREIGN_WORD.sub(lambda word: mend(word[0]), content).decode()
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    warn(
        f"is not UTF-8, and was read as {page}, which gives {example and example[0]!r}. "
        "If that is wrong, save the file as CSV UTF-8."
    )
    return text


def _mended(word: bytes, page: str) -> bytes:
    """A word in UTF-8. One that was pasted from a newer file may be so already."""
    text = word.decode(page, "replace")
    return word if _decodes(word, "utf-8") and not _is_natural(text[:60]) else text.encode()


def _declared(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > len(content[:2000]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _code_page(content: bytes, others: Sequence[bytes]) -> str:
    """The page that yields names seen in the other files, or else the most natural words."""
    old = [content, *(o for o in others if not _declared(o) and not _decodes(o, "utf-8"))]
    found = (word for file in old for word in _FOREIGN_WORD.findall(file[:_SAMPLE_BYTES]))
    sample = [word[:60] for word in dict.fromkeys(found) if not _decodes(word, "utf-8")]
    sample = sample[:_SAMPLE_WORDS]
    seen = " ".join(o[:_SAMPLE_BYTES].decode(_declared(o) or "utf-8", "replace") for o in others)

    def merit(page: str) -> int:
        texts = [word.decode(page, "replace") for word in sample]
        return sum(_is_natural(text) + ("\ufffd" not in text and text in seen) for text in texts)

    merits = {page: merit(page) for page in _ONE_BYTE_PAGES}
    merits |= {page: merit(page) for page in _ASIAN_PAGES if _decodes(content, page)}
    best = [page for page in merits if merits[page] == max(merits.values())]
    return best[0] if best[0] in _SURE_PAGES or len(best) == 1 else _likeliest(best, sample)


def _is_natural(word: str) -> bool:
    """Whether it has one script, the letters of one language, and no capital in its middle."""
    foreign = {c for c in word.replace("İ", "I").lower() if not c.isascii()} - set(_PUNCTUATION)
    if not all(unicodedata.category(c)[0] in "LM" for c in foreign):
        return False
    if _UNNATURAL.search(word):
        return False
    if any(a.islower() and b.isupper() for a, b in itertools.pairwise(word)):
        return False
    scripts = {unicodedata.name(c, "?").split()[0] for c in word if c.isalpha()}
    if "LATIN" not in scripts:
        return len(word) > 1 or not foreign
    has_plain = any(c.isascii() and c.isalpha() for c in word) or len(word) <= 2
    return has_plain and any(foreign <= set(alphabet) for alphabet in _ALPHABETS)


def _likeliest(pages: list[str], sample: list[bytes]) -> str:
    """Scripts other than Latin are told apart by how often their letters occur."""
    from charset_normalizer import from_bytes

    match = from_bytes(b" ".join(sample), cp_isolation=pages).best()
    named = {codecs.lookup(page).name: page for page in pages}
    return named.get(codecs.lookup(match.encoding).name, pages[0]) if match else pages[0]
