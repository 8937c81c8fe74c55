#!/usr/bin/env python3
"""Formats every shader of the `real` and `toys` suites in three styles, and checks with a
tokenizer of its own that the tokens, comments and directives are kept and that a second run
changes nothing.

    keeps_tokens.py SUITES_FOLDER [--bin target/release/glsl-lens]
"""
import argparse
import json
import lzma
import re
import subprocess
import sys
import tempfile
from pathlib import Path

STYLES: list[str] = [
    "",
    'indent = "tab"\nbraces = "next-line"',
    'indent = 2\nbraces = "same-line"',
]
TOKEN: re.Pattern[str] = re.compile(
    r"""(?P<comment> /\*.*?\*/ | //(?:\\\r?\n|[^\r\n])* )
      | \#(?:\\\r?\n|/\*.*?\*/|[^\r\n])*
      | \.?\d(?:[eE][-+]|[\w.])* | \w+
      | <<= | >>= | \+\+ | -- | << | >> | && | \|\| | \^\^ | [-+*/%&|^<>=!]= | \S""",
    re.S | re.X,
)


def tokens(path: Path) -> list[str]:
    """A directive is one token. Only the blanks in comments may differ."""
    matches = TOKEN.finditer(path.read_bytes().decode())
    return [" ".join(it[0].split()) if it["comment"] else it[0].rstrip() for it in matches]


def shaders(folder: Path) -> dict[str, str]:
    """Each different text, headers included, with a name for it."""
    found: dict[str, str] = {}
    for suite in ("real", "toys"):
        lines = lzma.decompress((folder / f"{suite}.jsonl.xz").read_bytes()).split(b"\n")
        for case in map(json.loads, filter(None, lines)):
            for name, text in (case.get("files") or {"": case["source"]}).items():
                found.setdefault(text, f"{suite}: {case['id']} {name}")
    return found


def faults(binary: Path, texts: dict[str, str], style: str) -> list[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "glsl-lens.toml").write_text(f"[format]\n{style}\n")
        before: dict[Path, tuple[str, list[str]]] = {}
        for number, (text, label) in enumerate(texts.items()):
            path = folder / f"{number}.glsl"
            path.write_bytes(text.encode())
            before[path] = (label, tokens(path))
        found: list[str] = []
        for flags, status in ((["--check"], 1), ([], 0), (["--check"], 0)):
            done = subprocess.run([binary, "fmt", *flags, folder], capture_output=True, text=True)
            if done.returncode != status:
                found.append(f"fmt {flags} exits with {done.returncode}: {done.stderr[:500]}")
        changed = (label for path, (label, old) in before.items() if tokens(path) != old)
        return found + [f"the tokens changed in {label}" for label in changed]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suites", type=Path)
    parser.add_argument("--bin", type=Path, default=Path("target/release/glsl-lens"))
    options = parser.parse_args()
    texts = shaders(options.suites)
    found = [fault for style in STYLES for fault in faults(options.bin.resolve(), texts, style)]
    summary = f"{len(texts)} shaders in {len(STYLES)} styles: {len(found)} faults"
    print(*found, summary, sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
