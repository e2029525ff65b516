"""How few people are too few to report on."""

# An amount that rests on fewer lives than this could give away one person's pension.
FEWEST_SHOWN = 3
