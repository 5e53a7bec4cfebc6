"""Measures the code-page guess on real text. docs/encodings.md has the method.

usage: code_pages.py tune|report PROGRAM ROOT...

PROGRAM is the `guess_encoding` example. A ROOT is `/` or a folder of unpacked Debian packages.
The table goes to standard output, and every miss and needless warning to standard error.
"""
import gettext
import gzip
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

SORTS = {
    "Western": {"cp1252": "ca da de es et fi fr ga is it nb nl pt pt_BR sv"},
    "Other Latin": {"cp1250": "cs hr hu pl ro sk sl", "iso8859_2": "cs hr hu pl ro sk sl",
                    "cp1254": "tr", "cp1257": "lt lv", "iso8859_13": "lt lv"},
    "Other alphabets": {"cp1251": "be bg ru sr uk", "koi8_u": "ru uk", "cp866": "ru", "iso8859_5": "ru",
                        "cp1253": "el", "iso8859_7": "el", "cp1255": "he", "cp1256": "ar", "cp874": "th"},
    "CJK": {"cp932": "ja", "euc_jp": "ja", "gbk": "zh_CN", "cp950": "zh_TW", "cp949": "ko"},
    "UTF-8": {"utf-8": "cs de el fr ja ru"},
    "Unsupported": {"mac_roman": "de fr", "cp850": "de es fr", "cp852": "cs pl", "mac_cyrillic": "ru"},
}
CODECS = {"windows-874": "cp874", "Shift_JIS": "cp932", "Big5": "cp950", "EUC-KR": "cp949"}
SIZES = {"400 B": (400, 20), "4 kB": (4000, 10), "whole": (500_000, 1)}
ODDITIES = [[word.encode("cp1252") for word in words.split("|")] for words in (
    "£5|£7,000|© 2004|©|Acme®|¶|§ 12|¥300|½|2¾|40°|note¹|m³|Nº 5|«so»|±2|5µm",
    "café|naïve|fête|señor|über|René|Søren|Gödel|São Paulo|belovèd|Cæsar|manœuvre|à la|Škoda|Þór",
    "“so”|don’t|then—and|well…”|‘no’|•|–",
    "donâ€™t|cafÃ©|Â£5|£5|â€œso|©",
    "don¹t|it¹s|³Yes|no²|I¹m",
    "ÚÄÄÄÄÄÂÄÄÄ¿|³ a ³|ÀÄÄÄÄÄÁÄÄÄÙ|ÉÍÍÍÍ»|º|ÃÄÄ|°±²Û|ÈÍÍÍÍ¼",
)] + [[bytes([byte]) for byte in range(128, 256)]]


def read(path):
    data = path.read_bytes()
    return (gzip.decompress(data) if path.suffix == ".gz" else data).decode("utf-8", "ignore")


def messages(path):
    try:
        with path.open("rb") as file:
            catalogue = gettext.GNUTranslations(file)._catalog
    except (ValueError, LookupError):
        return ""
    return "\n".join(text for key, text in catalogue.items() if key and len(text) > 30)


def texts(language):
    """One text for each source that has the language, cut to the half that is being used."""
    short = language.lower()
    sources = {
        "fortunes": (read, "games/fortunes/*.u8" if language == "en" else f"games/fortunes/{language}/**/*"),
        "guide": (read, f"doc/installation-guide-amd64/{language}/*.txt.gz"),
        "tutor": (read, f"vim/*/tutor/tutor.{short}.utf-8"),
        "messages": (messages, f"locale/{language}/LC_MESSAGES/*.mo"),
    }
    for source, (load, pattern) in sources.items():
        paths = sorted({path.resolve() for root in ROOTS for path in root.glob(f"usr/share/{pattern}")})
        paths = [p for p in paths if p.is_file() and p.suffix != ".dat" and not p.name.startswith("iso")]
        text = re.sub(r"[ \t]+", " ", "\n".join(map(load, paths)))
        # Romanian code pages have these letters only with a cedilla.
        text = text.translate(str.maketrans("șțȘȚ", "şţŞŢ")) if language == "ro" else text
        if len(text) > 10_000:
            yield source, text[:len(text) // 2] if HALF == "tune" else text[len(text) // 2:]


def cuts(text, codec, rng):
    for size, (length, count) in SIZES.items():
        for _ in range(count):
            start = rng.randrange(max(1, len(text) - length))
            data = text[start:start + length].encode(codec, "ignore")[:length]
            yield size, data.decode(codec, "ignore").encode(codec)


def sprinkled(data, additions, rng):
    words = data.split(b" ")
    for _ in range(rng.randint(1, 3 + int(len(data) ** 0.5) // 6)):
        at, addition = rng.randrange(len(words)), rng.choice(additions)
        words[at] += addition if len(addition) == 1 and rng.random() < 0.5 else b" " + addition
    return b" ".join(words)


def samples():
    rng = random.Random(HALF)
    english = max((text for _, text in texts("en")), key=len)
    preamble = english[:20_000].encode("ascii", "ignore") + b"\n"
    quotes = []
    for sort, pages in SORTS.items():
        for codec, languages in pages.items():
            for language in languages.split():
                for source, text in texts(language):
                    name = f"{language}/{source}"
                    for size, data in cuts(text, codec, rng):
                        yield sort, size, name, codec, data
                        if sort == "Western" and size == "400 B":
                            quotes.append(data[:150])
                        elif sort not in ("Western", "UTF-8", "Unsupported") and rng.random() < 0.5:
                            html = b'</p>\n<p align="justify"><font size="2">'.join(data.split(b"\n"))
                            yield "Not Western, as HTML after 20 kB of English", size, name, codec, preamble + html
    for round in range(60):
        for size, data in cuts(english, "ascii", rng):
            additions = sum(rng.sample(ODDITIES[:-1], rng.randint(1, 3)), [])
            additions = [additions, additions, ODDITIES[-1], quotes][round % 4]
            data = sprinkled(data, additions, rng)
            # With nothing but UTF-8 sequences added, the text is UTF-8.
            if data.decode("utf-8", "ignore").encode() != data:
                yield "English with oddities", size, f"en/{round % 4}", "cp1252", data
    notices = sorted({read(path) for root in ROOTS for path in root.glob("usr/share/doc/*/copyright") if path.exists()})
    for text in notices[HALF == "report"::2]:
        yield "English copyright notices", "whole", "en/notice", "cp1252", text.encode("cp1252", "ignore")


def main():
    cases = [case for case in samples() if not case[-1].isascii()]
    with tempfile.TemporaryDirectory() as folder:
        for index, case in enumerate(cases):
            Path(folder, str(index)).write_bytes(case[-1])
        command = [Path(PROGRAM).resolve(), *map(str, range(len(cases)))]
        lines = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout.splitlines()
    rows = defaultdict(Counter)
    for (sort, size, name, codec, data), line in zip(cases, lines, strict=True):
        guess, call, _ = line.split()
        wrong = data.decode(CODECS.get(guess, guess), "replace") != data.decode(codec, "replace")
        close = call == "close"
        rows[sort, size].update(all=1, wrong=wrong, silent=wrong and not close, warned=close and not wrong)
        if wrong or close:
            words = [word for word in data.decode(codec, "replace").split() if not word.isascii()]
            print("wrong" if wrong else "right", call, sort, size, name, codec, guess, " ".join(words)[:200],
                  sep="\t", file=sys.stderr)
    print("| Text | Size | Samples | Wrong | Wrong, no warning | Right, with warning |\n|---|---|--:|--:|--:|--:|")
    for sort, size in sorted(rows, key=lambda key: (key[0], list(SIZES).index(key[1]))):
        row = rows[sort, size]
        rates = " | ".join(f"{row[key] / row['all']:.1%}" for key in ("wrong", "silent", "warned"))
        print(f"| {sort} | {size} | {row['all']} | {rates} |")


if __name__ == "__main__":
    if len(sys.argv) < 4 or sys.argv[1] not in ("tune", "report"):
        sys.exit(__doc__)
    HALF, PROGRAM, ROOTS = sys.argv[1], sys.argv[2], [Path(root) for root in sys.argv[3:]]
    main()
