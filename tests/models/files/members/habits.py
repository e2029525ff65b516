"""Writes one known scheme as administrators might, in a random combination of their habits."""

import csv
import random
from dataclasses import dataclass
from datetime import date, timedelta

import openpyxl

ON = date(2025, 12, 31)
ADVERBS = {12: "monthly", 13: "four-weekly", 52: "weekly", 4: "quarterly", 1: "annual"}
PARTS = {"GMP": 1, "Pre-97 excess": 2, "Post-97 pension": 3}


@dataclass
class Member:
    id: str
    sex: str
    born: date
    status: str
    parts: list  # a year, each a whole number of pence for every period
    retires_at: int | None = None
    spouse_share: float = 0.5
    died: date | None = None
    widow_born: date | None = None

    @property
    def pension(self):
        return sum(self.parts)


def known_scheme():
    draw, members = random.Random(12), []
    for number in range(36):
        deferred = number >= 26
        born = date(1968 if deferred else 1936, 1, 1) + timedelta(days=draw.randrange(7000))
        born = born.replace(day=min(born.day, 28))
        size = draw.lognormvariate(3.2, 0.7)
        parts = [round(size * weight * draw.uniform(0.6, 1.4)) * 46.8 for weight in PARTS.values()]
        member = Member(f"A{101 + number}", draw.choice("MMF"), born, "Deferred" if deferred else "Pensioner", parts)
        member.retires_at, member.spouse_share = draw.choice([60, 62]) if deferred else None, draw.choice([0.6, 0.8])
        if number % 9 == 4 and not deferred:
            member.died, member.widow_born = date(2023, 3, 14), born + timedelta(days=1000)
        members.append(member)
    return members


def write_plainly(members, path):
    rows = [["id", "sex", "date_of_birth", "status", "pension", "date_of_death", "retirement_age", "spouse_fraction"]]
    for each in members:
        terms = (each.died, each.retires_at, each.spouse_share)
        rows.append([each.id, each.sex, each.born, each.status.lower(), round(each.pension, 2), *terms])
        if each.widow_born:
            sex = "F" if each.sex == "M" else "M"
            rows.append([f"{each.id}W", sex, each.widow_born, "dependant", round(each.pension / 2, 2), "", "", ""])
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def write_awkwardly(members, folder, seed):
    """Returns the file, and the habits in it."""
    pick = random.Random(seed).choice
    habits = {
        "file": pick(["xlsx", "xlsx", "csv", "txt"]),
        "times": pick([1, 1, 12, 12, 13, 52, 4]),
        "said in": pick(["heading", "title", "footnote", "notes", "name", "column"]),
        "pension": pick(["whole", "whole", "by status", "parts", "parts and total", "elements", "weekly GMP"]),
        "dates": pick(["%d/%m/%Y", "%Y-%m-%d", "%d-%b-%Y", "%d%m%y"]),
        "retires": pick(["age", "NRD", "Normal pension date", "Retirement date", "Date 2"]),
        "spouse": pick(["Spouse %", "Spouse's pension", "Contingent pension", "Amt 2"]),
        "widows": pick(["own rows", "member's row"]),
        "blocks": pick([False, False, True]),
        "other": pick(["", "Transfer value", "Last year's pension"]),
    }
    writer = _Writer(habits, pick)
    return writer.write(members, folder), habits


class _Writer:
    def __init__(self, habits, pick):
        self.habits, self.pick, self.times = habits, pick, habits["times"]
        self.ending = f" ({ADVERBS[self.times]})" * (habits["said in"] == "heading")
        by_row = habits["said in"] == "column"
        self.name = pick(["Pension instalment", "Pension per pay period"] if by_row else ["Pension", "Gross pension"])
        self.name += self.ending

    def write(self, members, folder):
        habits, adverb = self.habits, ADVERBS[self.times]
        sentence = self.pick(["All amounts are {}.", "{} pensions at 31 December 2025", "Figures shown are {} rates"])
        sentence, place = sentence.format(adverb), habits["said in"]
        if place == "notes" and habits["file"] != "xlsx":
            place = "title"
        lines = [[sentence], []] * (place == "title")
        for label in ("Pensioner", "Deferred") if habits["blocks"] else [""]:
            records = [
                record
                for number, each in enumerate(members)
                if label in ("", each.status)
                for record in self.records(each, number)
            ]
            headings = list(dict.fromkeys(key for record in records for key in record))
            lines += [[f"{label}s"]] * bool(label) + [headings]
            lines += [[record.get(key, "") for key in headings] for record in records] + [[]]
        lines += [[f"* {sentence}"]] * (place == "footnote")
        path = folder / f"{f'{adverb} pensions' if place == 'name' else 'extract'}.{habits['file']}"
        _save(path, lines, [sentence] * (place == "notes"))
        return path

    def records(self, member, number):
        habits = self.habits
        times = [12, 13, 12, 4, 1][number % 5] if habits["said in"] == "column" else self.times
        record = {"Member No": member.id, "Sex": member.sex, "DOB": self.day(member.born), "Status": member.status}
        record["Date of death"] = self.day(member.died)
        if habits["said in"] == "column":
            record["Pay frequency"] = ADVERBS[times].capitalize()
        if member.retires_at and habits["retires"] == "age":
            record["NRA"] = member.retires_at
        elif member.retires_at:
            record[habits["retires"]] = self.day(member.born.replace(year=member.born.year + member.retires_at))
        if habits["spouse"] == "Spouse %":
            record["Spouse %"] = f"{member.spouse_share:.0%}"
        else:
            record[habits["spouse"] + self.ending] = round(member.pension * member.spouse_share / times, 2)
        if habits["other"]:
            record[habits["other"]] = round(
                member.pension * (17 + number % 7 if "value" in habits["other"] else 0.97), 2
            )
        widows = []
        if member.widow_born and habits["widows"] == "member's row":
            record["Widow's date of birth"] = self.day(member.widow_born)
            record[f"Widow's pension in payment{self.ending}"] = round(member.pension / 2 / times, 2)
        elif member.widow_born:
            parts = [part / 2 for part in member.parts]
            widow = Member(f"{member.id}W", "MF".replace(member.sex, ""), member.widow_born, "Widow", parts)
            widows = self.records(widow, number)
        return [*self.with_pension(record, member, times), *widows]

    def with_pension(self, record, member, times):
        layout, whole = self.habits["pension"], round(member.pension / times, 2)
        parts = {name: round(part / times, 3) for name, part in zip(PARTS, member.parts, strict=True)}
        if layout == "elements":
            rows = [{"Element": name, self.name: amount} for name, amount in parts.items()]
            return [record | rows[0], *rows[1:]]
        if layout == "by status":
            return [record | {(f"Deferred pension{self.ending}" if member.status == "Deferred" else self.name): whole}]
        if layout == "weekly GMP":
            return [record | {"GMP (weekly)": round(member.parts[0] / 52, 2), self.name: whole}]
        if "parts" in layout:
            record |= {name + self.ending: amount for name, amount in parts.items()}
        return [record | ({} if layout == "parts" else {self.name: whole})]

    def day(self, day):
        return day.strftime(self.habits["dates"]) if day else ""


def _save(path, lines, notes):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for line in lines:
            book.active.append(line)
        for note in notes:
            book.create_sheet("Notes").append([note])
        book.save(path)
    elif path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(lines)
    else:
        path.write_text("\n".join("".join(f"{cell!s:44}" for cell in line).rstrip() for line in lines), "utf-8")
