"""Tables as spreadsheets save them."""

import numpy as np
import pytest

from repro.errors import InputError
from repro.files import units
from repro.files.schema import Entry
from repro.files.tables import sheets, tables
from repro.files.tables.sheets import Column
from repro.files.tables.tables import read_table

PLAIN = "0,1.5\n20,-2.25\n40.5,1200\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **keys):
        (tmp_path / "a.csv").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        section = Entry({"table": "a.csv", **keys}, "here", tables.KEYS, tmp_path)
        return read_table(section, Column(units.LENGTHS, 0.001), Column(units.FORCES))

    return read


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        "Prüfung 3\n\nWeg;Kraft\n0;1,5\n;\n20;-2,25\n40,5;1.200\n\n".encode("cp1252"),
        'x,F\n"0","1,5"\n"20","-2,25"\n"40,5","1 200"\n',
        "# x [mm]   F [N]\n  0  1.5\n 20 -2.25\n# a remark\n 40.5 1.2e3\n",
        "Speed;1500\nDate;2024-01-02\n;rod;link\n;0;1.5;\n;20;-2.25;\n;40.5;1,200;\n",
        "Travel (cm),Force [kN]\n0,0.0015\n2,-0.00225\n4.05,1.2\n",
        "travel_cm,Force in kN\n0,0.0015\n2,-0.00225\n4.05,1.2\n",
        "s / m,F/kN\n0,0.0015\n0.02,-0.00225\n0.0405,1.2\n",
        "s;F\ndm;daN\n0;0,15\n0,2;-0,225\n0,405;120\n",
        "Press 2 (old)\n40.5,1200\n20,-2.25\n0,1.5\n",
    ],
)
def test_every_spelling_gives_the_same_numbers(read, content):
    table = read(content)
    np.testing.assert_allclose([table.x, table.y], [[0, 0.02, 0.0405], [1.5, -2.25, 1200]])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("x,F\nO,1\n2,3\n4,5\n", "row 2, column 1 has 'O'"),
        ("0,1\n\n2,\n4,5\n", "row 3, column 2 is empty"),
        ("0,1\n#N/A,3\n4,5\n", "row 2, column 1 has '#N/A'"),
        ("0;1\n2;1,250\n", "row 2 has '1,250', where the mark may be"),
        ("0;1\n2;1.250\n", "row 2 has '1.250', where the mark may be"),
        ("0;1.5\n2;1,5\n", "row 1 has '1.5', but row 2 has '1,5'"),
        ("0,1\n2,5,3\n", "row 2 has more than two columns"),
        ("0,1\n2,1\n2,3\n", "row 3 has the same first number as row 2"),
        ("0,1\n2,1\n3,1\n1,3\n", "turns back in row 4"),
        ("0,1\n2,1e999\n", "row 2: a number must be finite"),
        ("x,p (bar)\n0,1\n2,3\n", "row 1, column 2: .* is a pressure, not a force"),
        ("x,p_psi\n0,1\n2,3\n", "row 1, column 2: .* is a pressure, not a force"),
        ("x,force kN peak\n0,1\n2,3\n", "row 1, column 2: if 'kN' is the unit"),
        ("x,force x1000 N\n0,1\n2,3\n", "row 1, column 2: the heading has a multiplier"),
        ("x,F\n", "no row has two plain numbers"),
        ("0,1\n", "the limits are 2 and 100,000 rows"),
        (b" " * (sheets.MOST_BYTES + 1), "larger than the limit"),
    ],
    ids=lambda value: str(value[:20]),
)
def test_a_bad_table_is_refused_with_its_row(read, content, cause):
    with pytest.raises(InputError, match=f"here: table a.csv: .*{cause}"):
        read(content)


@pytest.mark.parametrize(("mark", "value"), [(",", 1.25), (".", 1250)])
def test_a_stated_decimal_mark_settles_the_doubt(read, mark, value):
    assert read("0;1\n2;1,250\n", decimal=mark).y[1] == value


def test_two_columns_are_chosen_by_heading_or_number(read):
    table = read("note,Force (kN),x\nfirst,1,0\n,2,5\n", columns=[3, "force"])
    np.testing.assert_allclose([table.x, table.y], [[0, 0.005], [1000, 2000]])


def test_two_rows_may_fall(read):
    assert read("20,1\n0,3\n").y.tolist() == [3, 1]
