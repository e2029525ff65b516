"""The report's technical words, explained for a trustee."""

import re

# The term, a pattern that finds it in the report, and its meaning.
_TERMS = (
    ("A/E", r"A/E",
     "Actual deaths divided by those expected. Above 100%, members died sooner than assumed. By lives, each"
     " death counts once; by amounts, each counts in proportion to its pension."),
    ("Active member", r"actives?\b", "Someone who is still earning benefits in the scheme."),
    ("Annuity", r"annuit", "The value today of £1 a year, paid for as long as someone lives."),
    ("Anti-franking", r"anti-franking",
     "Rules that stop the revaluation of a GMP from being paid for out of the rest of the pension."),
    ("Base table", r"(base|standard) tables?",
     "Published rates of death at each age, at one date, from which the scheme's rates are built."),
    ("Basis", r"bas[ie]s\b",
     "One complete set of assumptions, financial and demographic, on which the benefits are valued."),
    ("Cash flows", r"cash flow", "The benefits that the scheme expects to pay in each future year."),
    ("Cohort life expectancy", r"cohort",
     "A life expectancy that allows for the changes in death rates expected during the person's remaining life."),
    ("Commutation", r"commut", "Giving up part of a pension for cash at retirement."),
    ("Confidence interval", r"intervals?\b",
     "A range that shows how far chance alone could have moved an estimate. Fewer deaths make it wider."),
    ("Covenant", r"covenant", "The employer's obligation and ability to support the scheme."),
    ("CPI and RPI", r"[CR]PI\b", "The Consumer Prices Index and the Retail Prices Index, which measure inflation."),
    ("Credibility", r"credib",
     "The weight given to the scheme's own deaths, against other evidence. It grows with the number of deaths."),
    ("Decile", r"decile", "One of ten equal groups, into which people or places are sorted in order."),
    ("Deferred member", r"deferred",
     "Someone who has stopped earning benefits, but whose pension has not yet started."),
    ("Deficit", r"deficit", "The amount by which the liability is more than the assets."),
    ("Dependant", r"dependant", "Someone, usually a spouse, who is paid a pension after a member's death."),
    ("Discount rate", r"discount",
     "The yearly rate at which future payments are reduced to a value today. A lower rate gives a higher"
     " liability."),
    ("Duration", r"duration",
     "The average time until the benefits are paid, weighted by their value. The longer it is, the more the"
     " discount rate matters."),
    ("Experience", r"experience", "What really happened to the scheme's members, as against what was assumed."),
    ("Exposure", r"exposure", "The years for which members were observed alive, added together."),
    ("Extra capital", r"extra capital", "The further money that would be needed if a risk came about."),
    ("Fingerprint", r"fingerprint",
     "A code worked out from the inputs. A change to them changes it, so it shows whether two runs had the same"
     " ones."),
    ("Funding level", r"funding level", "The assets as a percentage of the liability."),
    ("Gini coefficient", r"gini\b",
     "How unequal the pensions are: nil if all are the same, and near one if a few people have nearly"
     " everything."),
    ("GMP", r"GMP", "Guaranteed minimum pension: the least that is due for contracted-out service from 1978 to 1997."),
    ("Hampshire minimum", r"hampshire",
     "A court's ruling that PPF compensation must be worth at least half of a member's benefits in the scheme."),
    ("Improvements", r"improvement",
     "The yearly fall in death rates that is assumed, which makes later generations live longer."),
    ("Liability", r"liabilit",
     "The money needed at the valuation date to pay the benefits earned so far, if the assumptions prove right."),
    ("Life expectancy", r"life expectanc",
     "The average number of further years that people of a given age are expected to live."),
    ("Long-term rate", r"long-term rate",
     "The yearly improvement at which death rates are assumed to settle in the distant future."),
    ("Longevity risk", r"longevity",
     "The risk that members live longer than assumed, so that their pensions cost more."),
    ("Low dependency", r"low dependency",
     "A basis on which a fully funded scheme would not be expected to need more from the employer."),
    ("Multiplier", r"multiplier",
     "The percentage of a base table's death rates that is used. Below 100% means longer lives and a higher"
     " liability."),
    ("Percentile", r"percentile",
     "The level that a stated share of outcomes do not exceed, if the model that gives them is right."),
    ("Period life expectancy", r"by period|period life",
     "A life expectancy on one year's death rates, with no allowance for later change."),
    ("Postcode rating", r"postcode", "An estimate of members' mortality from the kinds of area in which they live."),
    ("PPF", r"PPF",
     "The Pension Protection Fund, which pays compensation if the employer fails and the scheme has too little."),
    ("Prudence", r"pruden", "A margin of caution, which makes the liability higher than the best estimate."),
    ("Recovery plan", r"recovery plan", "The contributions that would remove a deficit over a stated time."),
    ("Relevant date", r"relevant date",
     "The date by which the scheme is to be fully funded on the low dependency basis."),
    ("Revaluation", r"revaluation", "The yearly rise in a deferred pension before it starts."),
    ("Run-off", r"run-off", "Paying the benefits as they fall due, until the last member has died."),
    ("Section 179", r"section 179", "A valuation of the compensation that the PPF would pay, used to set its levy."),
    ("Seed", r"seeds?\b",
     "The number from which a simulation's random draws start. The same seed repeats the same results."),
    ("Sensitivity", r"sensitivit",
     "The change in the liability when one assumption is altered and the others are kept."),
    ("Significant maturity", r"significant(ly)? matur",
     "The point at which the duration has fallen to the level that the funding code sets."),
    ("Solvency", r"solvency", "The estimated cost of buying all the benefits from an insurer and winding up."),
    ("Surplus", r"surplus", "The amount by which the assets are more than the liability."),
    ("Technical provisions", r"technical provisions",
     "The liability on the prudent basis that is used to fund the scheme. The law requires the scheme to aim to"
     " hold assets that cover it."),
    ("Tranche", r"tranche", "A part of a pension that has its own rules for increases."),
)  # fmt: skip


def glossary(text: str) -> dict[str, str]:
    """The terms that `text` uses, with their meanings, in alphabetical order."""
    return {term: meaning for term, pattern, meaning in _TERMS if re.search(rf"\b(?:{pattern})", text, re.IGNORECASE)}
