"""The same machine written in another way: reordered, renamed, in other units or frames."""

import tomllib
from copy import deepcopy

import numpy as np
import tomlkit

from repro.files.units import LENGTHS


def _pair(z):
    return [float(z.real), float(z.imag)]


def _slides(data, drive):
    pair = {drive["link"], drive.get("on", "ground")}
    return next(
        (s for s in data.get("sliders", []) if {s["link"], s.get("on", "ground")} == pair), 0
    )


def reordered(data, rng):
    if isinstance(data, dict):
        keys = list(data)
        return {keys[n]: reordered(data[keys[n]], rng) for n in rng.permutation(len(keys))}
    if isinstance(data, list) and isinstance(data[0], dict):
        return [reordered(data[n], rng) for n in rng.permutation(len(data))]
    return data


def renamed(data, rng):
    points = [point for link in data["links"].values() for point in link["points"]]
    names = {name: f"{rng.integers(100)} {name}" for name in (*data["links"], *points)}

    def walk(item):
        if isinstance(item, dict):
            return {names.get(key, key): walk(value) for key, value in item.items()}
        if isinstance(item, list):
            return [walk(value) for value in item]
        return names.get(item, item)

    return walk(data)


def in_other_units(data, rng):
    data, unit = deepcopy(data), str(rng.choice(list(LENGTHS)))
    factor = LENGTHS[data.setdefault("units", {}).get("length", "m")] / LENGTHS[unit]
    data["units"]["length"] = unit

    def scale(table, *keys, power=1):
        for key in table.keys() & set(keys):
            table[key] = (np.array(table[key]) * factor**power).tolist()

    scale(data, "tolerance")
    for table in (
        data["ground"],
        data.get("near", {}),
        *(k["points"] for k in data["links"].values()),
    ):
        scale(table, *table)
    for key in ("sliders", "counterweights", "loads"):
        for table in data.get(key, []):
            scale(table, "through", "near", "at")
    for table in (*data["links"].values(), *data.get("counterweights", [])):
        scale(table, "com", "gyration")
        scale(table, "inertia", power=2)
    for drive in data["drives"]:
        if _slides(data, drive):
            scale(drive, "start", "end", "amplitude")
    return data


def in_other_frames(data, rng, reach=30.0):
    """Origins move by up to ``reach`` (m). A sliding link's can only move along its guide."""
    data = deepcopy(data)
    reach /= LENGTHS[data.get("units", {}).get("length", "m")]
    sliding = {slider["link"] for slider in data.get("sliders", [])}
    shift, turn = {"ground": 0j}, {"ground": 0.0}
    for name in data["links"]:
        x, y, angle = rng.uniform(-1, 1, 3) * [reach, reach, 180]
        shift[name], turn[name] = (complex(x), 0.0) if name in sliding else (x + 1j * y, angle)

    def move(link, table, *keys):
        for key in table.keys() & set(keys):
            moved = complex(*table[key]) - shift[link]
            table[key] = _pair(moved * np.exp(-1j * np.radians(turn[link])))

    def add(table, amount, *keys):
        for key in table.keys() & set(keys):
            table[key] += float(amount)

    for name, link in data["links"].items():
        move(name, link["points"], *link["points"])
        move(name, link, "com")
    for table in (*data.get("counterweights", []), *data.get("loads", [])):
        move(table["link"], table, "at")
    for slider in data.get("sliders", []):
        move(slider.get("on", "ground"), slider, "through")
        add(slider, -turn[slider.get("on", "ground")], "angle")
        add(slider, shift[slider["link"]].real, "near")
    for gear in data.get("gears", []):
        link, driver = (
            turn[gear[k]] - turn[gear.get("carrier", "ground")] for k in ("link", "driver")
        )
        gear["phase"] = float(gear.get("phase", 0) + link - gear["ratio"] * driver)
    for drive in data["drives"]:
        slider, angle = _slides(data, drive), turn[drive["link"]] - turn[drive.get("on", "ground")]
        add(drive, shift[slider["link"]].real if slider else angle, "start", "end")
    return data


def rewritten(text, seed, ways=(in_other_frames, in_other_units, renamed, reordered)):
    data, rng = tomllib.loads(text), np.random.default_rng(seed)
    for way in ways:
        data = way(data, rng)
    return tomlkit.dumps(data)
