"""A toy paper with one slip, and a toy chapter that repeats it."""

from repro.validation.record import Record

_TEXTS = {
    "toy": """
        [claims]
        law = { where = "Eq. (1)", status = "reproduced", cause = "sign" }
        mass = { where = "Table 1", printed = "2.50", status = "reproduced", cause = "sign" }
        other = { where = "Table 1", printed = "7.0", status = "reproduced" }
        [errata.sign]
        where = "Eq. (1)"
        has = "a + b"
        right = "a - b"
        slip = "A minus sign is lost."
        kind = "pen"
        own_numbers = "right"
        evidence = "Table 1 follows from a - b."
    """,
    "chapter": """
        [claims]
        law = { where = "Eq. (9)", status = "corrected", cause = "sign", restates = "toy/law" }
        [errata.sign]
        repeats = "toy/sign"
        where = "Eq. (9)"
    """,
}


def record(key):
    return Record.parse(key, f'reference = ""\nequations = 1\ninputs = {{}}{_TEXTS[key]}', record)


RECORD = record("toy")
