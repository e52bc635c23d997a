"""The fuzz targets and their seeds: cases, shipped tables, and every input that once failed."""

import sys
from collections.abc import Callable
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
SOURCE = FOLDER.parent.parent
sys.path.insert(0, str(FOLDER.parent))
import casefile  # noqa: E402

DIALECTS = len(list((SOURCE / "dialects").glob("*.dialect")))
NO_FLAG = 255


def scripts() -> list[bytes]:
    cases = casefile.load_all([SOURCE / "tests/cases"])
    return [case.script.encode("latin-1") for case in cases]


def parser_seeds() -> list[bytes]:
    return [bytes([i % DIALECTS, NO_FLAG, i % 4]) + text for i, text in enumerate(scripts())]


def table_seeds() -> list[bytes]:
    tables = [path.read_bytes() for path in sorted((SOURCE / "dialects").glob("*.dialect"))]
    lines = [b"extends = v7\n" + line for line in sorted(set(b"".join(tables).splitlines()))]
    specs = [b"ksh88,leading-zero=octal,keywords-=select", b'v7,alias r="fc ",variable PS1=%']
    return [b"\0" + text for text in tables + lines] + [b"\1" + spec for spec in specs]


def pattern_seeds() -> list[bytes]:
    pairs = [
        "*a*b?c\nxabbbc", "[!a-c][[:digit:]]*\nd1/", "[[.a.]-[=z=]]'*\\?\nm*?", "!!*.o\na.c",
        "?([-+])@(+([0-9])?(.*([0-9]))|.+([0-9]))\n-3.5", "!(*.c|!(a*))b\naab", "*(a|ab)c\naabc",
        "[à-ê]?*€\néa€€", "@(a(b|c)|)+(?)\nacé",
    ]  # fmt: skip
    return [bytes([mode]) + pair.encode() for pair in pairs for mode in (13, 45, 95, 143)]


def arithmetic_seeds() -> list[bytes]:
    texts = [
        "a = b[i + 1] *= 2 << $", "x && y || !z ? 16#ff : 0x1F, 010", "-(1.5 % ~$) ** 2 >= n++",
        "--a[b[0]] != c-- & 7 ^ 1 | sin(2) / 3",
    ]  # fmt: skip
    return [bytes([i, NO_FLAG]) + text.encode() for text in texts for i in range(DIALECTS)]


def expr_seeds() -> list[bytes]:
    commands = [
        r"a/b.c : .*/\(.*\)\.c$", r"aab12 : ^[ab]\{1,2\}\([^0-9]*\)[[:digit:]]*", r"abab : \(ab\)*\1",
        "( 2 + 3 ) * 4 / -1 % 7 - 9223372036854775807", "a <= b & 0 | x != y", "length abc = 3",
        "substr abc index abc b 2", "match ab a.", "! -n 'a' -lt -s f -o -z a -a -f b",
    ]  # fmt: skip
    return [bytes([i]) + text.replace(" ", "\n").encode() for text in commands for i in (0, 1)]


SEEDERS: dict[str, Callable[[], list[bytes]]] = {
    "pattern": pattern_seeds,
    "table": table_seeds,
    "arithmetic": arithmetic_seeds,
    "expr": expr_seeds,
    "parser": parser_seeds,
}


def seeds(target: str) -> list[bytes]:
    findings = sorted((FOLDER / "findings").glob(f"{target}-*"))
    return [path.read_bytes() for path in findings] + SEEDERS[target]()
