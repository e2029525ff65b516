"""Accounts for the money that isn't the pension. If it suggests that the pension is wrong we ask, and else caution."""

import re

import numpy as np

from calc.arrays import Flags, Floats
from models.files.members import content
from models.files.members.column import quoted
from models.files.members.findings import Answer
from models.files.members.ledger import PART_LIKE, Ledger
from models.files.members.money import GMP, Kind, Money, are_instalments, is_total, parts_adding_to, steady_share
from models.files.members.pension_parts import as_sum
from models.files.members.period_words import PERIOD_OF
from models.files.members.periods import for_a
from models.files.members.scaling import Scaled
from models.files.members.vocabulary import Fit, field_meant, says
from models.files.members.whole_pension import in_turn_with, sum_of
from models.formats import counted
from models.scheme.members import ACTIVE, DEPENDANT, STATUSES

_LEFT_OUT = (
    r"\bexcl|in addition|additional to|on top|not includ|\bseparately\b|\bnet of\b|\bplus\b|\badd(?:ed)? to|\bsum of\b"
)
_TEMPORARY = r"bridg|temporary|\btemp\b|levelling|\b(?:to|until) (?:spa|state|age)\b"
_ONE_OFF = r"arrears|one off|back ?(?:pay|dated)|lump|adjustment"
_YEARS_IN_A_LUMP_SUM = 15


def take_dependants_pensions(ledger: Ledger) -> None:
    """Under "Spouse's pension", the row of a widow with no other pension has her own."""
    matching = ledger.matching
    pension = _written(ledger)
    for money in ledger.money.values() if matching.pension_letters else ():
        rows = (money.amounts > 0) & (pension == 0) & (ledger.standing[ledger.rows] == DEPENDANT)
        is_field = money.letter in map(matching.letters.get, ("spouse_pension", "spouse_pension_in_payment"))
        if is_field and rows.any() and money.letter not in matching.more_pensions:
            matching.more_pensions.append(money.letter)
            matching.log.say(f'{matching.table.place}The pensions of dependants were taken from "{money.heading}".')
            return


def _written(ledger: Ledger) -> Floats:
    letters = (*ledger.matching.pension_letters, *ledger.matching.more_pensions)
    return np.sum([ledger.money[letter].amounts for letter in letters], axis=0)


class FurtherMoney:
    def __init__(self, ledger: Ledger, scaled: Scaled) -> None:
        self.ledger, self.matching, self.log = ledger, ledger.matching, ledger.matching.log
        self.yearly = {
            each: np.nan_to_num(each.amounts * scaled.by_letter[letter][ledger.rows])
            for letter, each in ledger.money.items()
        }
        self.whole = [ledger.money[letter] for letter in self.matching.pension_letters]
        first, then = (
            sum((self.yearly[ledger.money[letter]] for letter in letters), np.zeros(len(ledger.rows)))
            for letters in (self.matching.pension_letters, self.matching.more_pensions)
        )
        self.pension = np.where(first != 0, first, then)
        self.name = as_sum(each.heading for each in self.whole)
        # The user's own choice of the pension settles every question about it.
        self.may_ask = "pension" not in self.matching.chosen and not any(
            doubt.unsafe and doubt.about == "pension" for doubt in self.log.doubts
        )

    def account(self) -> None:
        others = self.ledger.others
        if not self.whole:
            for money in others:
                self._caution(money, "holds amounts that are not used")
            return
        parts = [each for each in others if each.kind in PART_LIKE]
        parts = [parts[place] for place in parts_adding_to(self.pension, [self.yearly[each] for each in parts])]
        if parts:
            self.log.say(
                f"{self.matching.table.place}{quoted([each.heading for each in parts])} add up to the pension."
            )
            self.log.used |= {each.heading: "Checked against the pension, as one of its parts" for each in parts}
        self._check_one_off_payments()
        self._check_nil_pensions()
        self._check_dependants()
        rest = [each for each in others if each not in parts]
        self._check_further_parts([each for each in rest if each.kind in (Kind.PART, Kind.ADDED)], bool(parts))
        self._check_spouses([each for each in rest if each.kind is Kind.SPOUSE])
        for money in (each for each in others if says(each.heading, _TEMPORARY)):
            self.log.used.pop(money.heading, None)
            text = f'"{money.heading}" seems to be temporary.'
            text += " Any that is in the pension is valued for life, unless a tranche ends it."
            self.log.cautions[money.heading] = text, self.ledger.total(self.yearly[money])
        for money in rest:
            if money.heading not in self.log.cautions:
                self._describe(money)

    def _caution(self, money: Money, text: str, at_stake: Floats | None = None) -> None:
        pension = None if at_stake is None else self.ledger.total(at_stake)
        self.log.cautions.setdefault(money.heading, (f'"{money.heading}" {text}.', pension))

    def _ask(self, problem: str, *answers: Answer) -> None:
        if self.may_ask:
            as_it_is = Answer(
                f'"{self.name}" is the whole pension', {"pension": self.matching.key(self.whole[0].letter)}
            )
            if self.matching.more_pensions:
                filling = in_turn_with(self.ledger, [self.ledger.money[each] for each in self.matching.more_pensions])
                as_it_is = Answer(as_it_is.label, filling.columns)
            self.matching.offer("pension", self.whole[0].letter, problem, *answers, as_it_is)
            self.may_ask = False

    def _check_one_off_payments(self) -> None:
        others = self.ledger.others
        parts = [others[place] for place in parts_adding_to(self.pension, [self.yearly[each] for each in others])]
        regular = [each for each in parts if not says(each.heading, _ONE_OFF)]
        if regular and regular != parts:
            once = quoted([each.heading for each in parts if each not in regular])
            self._ask(f'"{self.name}" includes {once}, which may not recur.', sum_of(self.ledger, regular, named=True))

    def _check_nil_pensions(self) -> None:
        """Nil for a kind of member, or wherever another column is filled."""
        ledger = self.ledger
        standing, nil = ledger.standing[ledger.rows], self.pension == 0
        if "salary" in self.matching.letters:
            nil &= standing != ACTIVE
        found: list[tuple[Money, Flags]] = []
        for money in ledger.money.values() if nil.any() else ():
            rows = nil & ledger.living & (money.amounts > 0)
            is_apart = not (money.amounts > 0)[~nil].any() and (standing[rows] != ACTIVE).any()
            if money.kind is Kind.LUMP_SUM or (money.kind is Kind.OTHER and not is_apart):
                continue
            if not rows.any() or self.matching.is_named(money.letter):
                continue
            shares = [
                rows[kind].mean() for code in range(len(STATUSES)) if (kind := ledger.living & (standing == code)).any()
            ]
            if max(shares) > 0.6 or 2 * rows.sum() >= (money.amounts > 0).sum():
                found.append((money, rows))
        for money, rows in found:
            text = f'is filled on rows where "{self.name}" is nil or blank, but is not used'
            self._caution(money, text, self.yearly[money] * rows)
        if found:
            order = (Kind.WHOLE, Kind.PART, Kind.DATED, Kind.ADDED, Kind.UNKNOWN, Kind.SPOUSE, Kind.OTHER)
            first, rows = min(found, key=lambda each: order.index(each[0].kind))
            parts = [each for each, _ in found if each.kind in (Kind.PART, Kind.ADDED)]
            filling = ledger.without_subtotals(parts) if first in parts else [first]
            members = counted(max(1, round(ledger.total(rows.astype(float)))), "member")
            problem = f'"{self.name}" is nil or blank for {members} with an amount under "{first.heading}".'
            problem += " Is that their pension?"
            self._ask(problem, in_turn_with(ledger, filling))

    def _check_dependants(self) -> None:
        """Where only dependants have a spouse's pension, the other may be the late member's."""
        ledger, key = self.ledger, self.matching.key
        for money in (each for each in ledger.money.values() if each.kind is Kind.SPOUSE and each not in self.whole):
            rows = (money.amounts > 0) & (self.pension != self.yearly[money])
            if rows.any() and (ledger.standing[ledger.rows][rows] == DEPENDANT).all() and ledger.living[rows].any():
                theirs = {"pension": f"{key(money.letter)} | {key(self.whole[0].letter)}"}
                problem = f'dependants have amounts under both "{money.heading}" and "{self.name}". Which is paid?'
                self._ask(problem, Answer(f'"{money.heading}" is paid to them', theirs))

    def _check_further_parts(self, parts: list[Money], are_others_whole: bool) -> None:
        leaves = self.ledger.without_subtotals(parts)
        within = is_total(self.name) or are_others_whole or self.name == "pension"
        held = self.pension > 0

        def exceed(amounts: Floats) -> bool:
            return bool((amounts[held] > 1.01 * self.pension[held] + 1).sum() > 0.02 * (amounts > 0).sum())

        def is_beyond(money: Money) -> bool:
            topic = GMP if says(money.heading, GMP) else re.escape(money.heading.casefold().split()[0])
            words = [
                each.words for each in self.ledger.said if money.heading in each.columns or re.search(topic, each.words)
            ]
            if any(re.search(_LEFT_OUT, each) for each in words) or exceed(self.yearly[money]):
                return True
            return (
                money.kind is Kind.ADDED
                and not within
                and not says(money.heading, "of which|included")
                and not any(re.search(r"includ|part of", each) for each in words)
            )

        unnamed = [each for each in leaves if not self.matching.is_named(each.letter)]
        beyond = list(filter(is_beyond, unnamed))
        if (
            not (is_total(self.name) or are_others_whole)
            and len(unnamed) > 1
            and exceed(np.sum([self.yearly[each] for each in unnamed], axis=0))
        ):
            beyond = unnamed
        if beyond:
            problem = f'{quoted([each.heading for each in beyond])} may be paid on top of "{self.name}".'
            self._ask(problem, sum_of(self.ledger, [*self.whole, *beyond]))
        for money in parts:
            if says(money.heading, "of which|included") and not exceed(self.yearly[money]):
                self.log.used[money.heading] = "Checked against the pension, as a part of it"
            text = f'seems to be a part of the pension. It was taken as included in "{self.name}", and not added to it'
            self._caution(money, text, self.yearly[money])

    def _check_spouses(self, parts: list[Money]) -> None:
        matching = self.matching
        fields = ("spouse_pension", "spouse_pension_in_payment", "spouse_fraction")
        for money in parts:
            self._caution(money, "seems to be a spouse's pension, or a part of one, but is not used")
        parts = [each for each in parts if not matching.is_named(each.letter)]
        is_gmp_alone = all(says(each.heading, GMP) for each in parts)
        if not is_gmp_alone and all(map(matching.is_open, fields)):
            name = as_sum(matching.key(each.letter) for each in parts)
            answers = (matching.answer("spouse_pension", key) for key in (name, ""))
            matching.offer("spouse_pension", parts[0].letter, f'"{name}" may be the spouse\'s pension.', *answers)

    def _describe(self, money: Money) -> None:
        yearly, matching, key = self.yearly[money], self.matching, self.matching.key(money.letter)
        factor = self.ledger.is_same_pension(money, _written(self.ledger), self.name)
        share = steady_share(yearly, self.pension)
        is_vague = money.kind is Kind.UNKNOWN or field_meant(money.heading)[1] is Fit.LOOSE
        is_strange = is_vague and not matching.is_named(money.letter)
        if money.kind is Kind.LUMP_SUM:
            text = "seems to be a lump sum, which is not valued. If it is due on top of the pension, read it"
            self._caution(money, f"{text} as the separate lump sum (lump_sum)", yearly / _YEARS_IN_A_LUMP_SUM)
        elif says(money.heading, "arrears"):
            self._caution(
                money, f'is not used. Any arrears that are in "{self.name}" are valued as if they recur', yearly
            )
        elif money.kind in (Kind.OTHER, Kind.DATED):
            self._caution(money, "holds amounts that are not used. If no benefit rests on them, settle this warning")
        elif factor and (factor < 1 or np.allclose(yearly, self.pension, rtol=0.01, atol=1)):
            self.log.used[money.heading] = "Checked against the pension, as the same for another period"
        elif are_instalments(money.amounts, self.pension):
            self.log.used[money.heading] = "Checked against the pension, as one payment of it"
        elif not factor and are_instalments(self.pension, money.amounts):
            text = f'may be the yearly pension, and "{self.name}" one payment of it'
            self._caution(money, text, money.amounts - self.pension)
            self._ask(f'"{money.heading}" {text}.', matching.answer("pension", key))
        elif factor > 1:
            times = round(factor)
            text = f'is {times} times "{self.name}", which may be {for_a(times)}'
            self._caution(money, text, self.pension * (times - 1))
            if not self.ledger.reading.pension_period:
                shorter = Answer(f"Each pension is {for_a(times)}", reading={"pension_period": PERIOD_OF[times]})
                self._ask(f'"{money.heading}" {text}.', shorter)
        elif not self.ledger.living[yearly > 0].any() and self.ledger.living.any():
            self._caution(money, "has amounts only for members who have died or left, and is not used")
            self._ask_about_second_lives(money)
        elif share and share < 0.88:
            text = f'is steadily about {share:.0%} of "{self.name}"'
            self._caution(money, f"{text}, but is not used. It may be a spouse's pension, or a further part", yearly)
            problem, part = (
                f'"{money.heading}" {text}. What is it?',
                Answer("A further part of the pension", sum_of(self.ledger, [*self.whole, money]).columns),
            )
            if is_strange and matching.is_open("spouse_pension"):
                spouses, neither = (
                    Answer("The spouse's pension", {"spouse_pension": key}),
                    Answer("Neither", {"spouse_pension": ""}),
                )
                matching.offer("spouse_pension", money.letter, problem, spouses, part, neither)
            elif is_strange and "spouse_pension" not in matching.chosen:
                self._ask(problem, part)
        else:
            self._caution(money, "holds amounts that are not used. Check that they are no part of any pension")

    def _ask_about_second_lives(self, money: Money) -> None:
        """The same rows have a date that could be a spouse's birth."""
        matching, field = self.matching, "spouse_pension_in_payment"
        rows = self.ledger.rows[money.amounts > 0]
        born = content.rough_years(matching.column("date_of_birth"), rows)
        births = [
            letter
            for letter, column in matching.table.columns.items()
            if (letter in matching.spare or letter == matching.letters.get("spouse_date_of_birth"))
            and content.holds_dates(column)
            and 0 < content.middle(np.abs(content.rough_years(column, rows) - born)) < 20
        ]
        if births and matching.is_open(field):
            columns = {field: matching.key(money.letter), "spouse_date_of_birth": matching.key(births[0])}
            problem = f'only the dead have an amount under "{money.heading}". Is it paid to their spouses?'
            matching.offer(
                field, money.letter, problem, Answer("It is paid to their spouses", columns), matching.answer(field, "")
            )
