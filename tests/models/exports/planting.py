"""Seeks a planted secret in every number that trustees are given, singly and in pairs."""

import re
from collections import Counter
from io import BytesIO
from numbers import Real
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import numpy as np

from models.result import Chart

NUMBER = re.compile(r"(\d[\d,]*(?:\.\d+)?)(m\b|bn\b|k\b|%)?")
UNITS = {"": 1, "k": 1e3, "m": 1e6, "bn": 1e9, "%": 0.01}
WITHIN = 0.03


def contents(results):
    """Everything that the workbook, its hidden sheet and the report are drawn from, with its place."""
    for result in results:
        for figure in result.figures:
            yield from ((f"{result.title}: {figure.label}", figure.value), (f"{figure.label}, detail", figure.detail))
        for note in result.notes:
            yield f"{result.title}: {NUMBER.sub('', note.text)[:40]}", note.text
        for table in (block.data if isinstance(block, Chart) else block for block in result.blocks):
            yield f"{table.name}, note", table.note
            for key, cells in table.frame.items():
                yield from ((f"{table.name}.{key}[{row}]", cell) for row, cell in enumerate(cells))


def numbers_in(results):
    found = {}
    for place, held in contents(results):
        if isinstance(held, Real):
            found[place] = abs(held)
        elif isinstance(held, str):
            for order, (digits, unit) in enumerate(NUMBER.findall(held)):
                found[f"{place}#{order}"] = float(digits.replace(",", "")) * UNITS[unit]
    return {place: number for place, number in found.items() if number > 0}


def words_in(docx):
    """Of every part of the file, so with the figures that its charts hold."""
    with ZipFile(BytesIO(docx)) as archive:
        parts = [fromstring(archive.read(name)) for name in sorted(archive.namelist()) if name.endswith(".xml")]
    return [text for part in parts for each in part.iter() for text in (each.text, each.get("descr")) if text]


def numbers_printed(texts):
    """Each is placed by the words before it, which stay the same wherever lines and pages break."""
    found, seen, before = {}, Counter(), []
    for word in " ".join(texts).split():
        for digits, unit in (numbers := NUMBER.findall(word)):
            seen[place := " ".join(before[-3:])] += 1
            found[f"{place}#{seen[place]}"] = float(digits.replace(",", "")) * UNITS[unit]
        before += [word] * (not numbers)
    return {place: number for place, number in found.items() if 1e-9 < number < 1e12}


def recoveries(packs, secrets):
    """Sums that give the secret in every pack. Among so many pairs, some would hit it in one pack by chance."""
    shared = sorted(set.intersection(*map(set, packs)))
    places = list({tuple(pack[place] for pack in packs): place for place in shared}.values())
    columns = [np.array([pack[place] for place in places], dtype=float)[:, None] for pack in packs]
    sums = {
        "{0}": lambda a: a,
        "{0} - {1}": lambda a: a - a.T,
        "{0} * {1}": lambda a: a * a.T,
        "{0} / {1}": lambda a: a / a.T,
    }
    found = []
    for words, work in sums.items():
        hits = np.all([abs(work(a) / secret - 1) < WITHIN for a, secret in zip(columns, secrets, strict=True)], axis=0)
        found += [words.format(places[first], places[second]) for first, second in np.argwhere(hits)]
    return found
