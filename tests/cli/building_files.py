"""Writes building files from plain Python values."""

import json


def toml_value(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml_value(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    return json.dumps(value)


def write_building(path, storeys, **tables):
    def table(header, keys):
        return header + "\n" + "".join(f"{key} = {toml_value(value)}\n" for key, value in keys.items())

    text = [table("[[storey]]", storey) for storey in storeys]
    path.write_text("".join(text + [table(f"[{name}]", keys) for name, keys in tables.items()]))
    return path


def analyse(eccentra, command, path, *options):
    return json.loads(eccentra("building", command, path, *options, "--json").stdout)
