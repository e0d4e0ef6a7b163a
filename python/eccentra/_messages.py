"""The library words its messages for the command line. Here they come to name Python's arguments."""

from __future__ import annotations

import re

SWITCHES = {
    "equal_events",
    "everywhere",
    "force",
    "near_field",
    "pairs",
    "restart",
    "stored_spectra",
    "summary",
}
FUNCTIONS = {"building": "Building", "check": "check", "export": "export", "init": "example"}
FUNCTIONS |= {"fit": "fit", "fragility": "fragility", "provisions": "provisions", "run": "run"}
PHRASES = {
    "--json lists them": "unsafe_regions lists them",
    "--plot: is": "loops() is",
    "--plot: ": "",
    "--series: is": "series() is",
    "--wheel.": "wheels.",
    "--variable NAME": "variable",
    "--formula TEXT or --provision NAME": "formula or provision",
    "--restart --backend cpu": "--restart and --backend cpu",
    "arrays can be given only from Python; save them as files, and name those with files = [...]": (
        "results hold no samples of arrays; pass the campaign that was run as campaign"
    ),
}
# These belong to the command alone, and so does what is said of them.
COMMAND_ONLY = {"shard", "verify", "no_deps"}


def as_value(word: str) -> str:
    """A word of the command line as Python writes it."""
    if re.fullmatch(r"[\d.]*:[\d.]*", word):
        return "slice({}, {})".format(*(end or None for end in word.split(":")))
    if word in ("true", "false"):
        return word.title()
    if word.isupper():  # it stands for a value
        return "..."
    return word if re.fullmatch(r"[\d.]+", word) else f'"{word}"'


def as_keyword(flag: re.Match[str]) -> str:
    name = flag[1].replace("-", "_")
    if name in COMMAND_ONLY:
        return flag[0]
    return f"{name}=True" if name in SWITCHES else name


def in_python_terms(text: str) -> str:
    for phrase, replacement in PHRASES.items():
        text = text.replace(phrase, replacement)
    text = re.sub(r"'eccentra records fetch ([\w-]+)'", r'eccentra.fetch("\1")', text)
    text = re.sub(
        rf"'eccentra ({'|'.join(FUNCTIONS)})'", lambda found: f"eccentra.{FUNCTIONS[found[1]]}", text
    )
    text = re.sub(
        r"--where (\w+)=([\d.:]*\d|[\d.]+:)", lambda found: f"{found[1]}={as_value(found[2])}", text
    )
    text = re.sub(r"--device ([\w:]*\w)", r'devices=["\1"]', text)
    text = re.sub(r"--device\b", "devices", text)
    text = re.sub(
        r"(?:(?<=or pass )--([a-z-]+)|--(backend|target-units)) (?!does\b)(\w+)",
        lambda found: f"{(found[1] or found[2]).replace('-', '_')}={as_value(found[3])}"
        if found[1] != "force"
        else found[0],
        text,
    )
    return re.sub(r"(?<![^\s(])--([a-z][a-z0-9]*(?:-[a-z]+)*)(?=[.,:;)]?(?:\s|$))", as_keyword, text)
