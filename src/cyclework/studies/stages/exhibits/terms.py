"""What a reader sees in place of the parts of the statistics' keys."""

from cyclework.released import STAGES_LABOR

TERMS = {
    "extended": "our extension",
    "one_sector": "one-sector model",
    "pre": "before the break",
    "post": "after the break",
    f"(u|a2|g)_{STAGES_LABOR}": r"\1 with Υ",
    f"{STAGES_LABOR}_zeta": "Υ with ζ",
    "(u|a2|g)_zeta": r"\1 with ζ",
    "(u|a2)_(a2|g)": r"\1 with \2",
    STAGES_LABOR: "Υ",
}
