"""The markup of each element of a formula: LaTeX for the pages, and MathML for the report."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from unicodedata import lookup


@dataclass(frozen=True)
class Notation:
    """The markup of one language. Each text is a template for `str.format`."""

    letter: str
    greek: Callable[[str], str]  #: gives a Greek letter from its English name
    number: str
    word: str  #: upright, as in an index or the name of a function
    unit: str
    signs: Mapping[str, str]
    adornments: Mapping[str, str]
    subscript: str
    superscript: str
    both_scripts: str
    fraction: str
    root: str
    brackets: str
    tall_brackets: str
    function: str
    column: str  #: a column vector of two components
    mark: str


LATEX = Notation(
    letter="{0}",
    greek=lambda name: f"{{\\{name}}}",
    number="{0}",
    word=r"\mathrm{{{0}}}",
    unit=r"\;{0}",
    signs={
        "+": "+",
        "-": "-",
        "=": "=",
        "*": r"\,",
        ",": r",\,",
        "negative": "-",
        "prime": r"{\prime}",
        "...": r"{\cdots}",
        "operand": "{}",
    },
    adornments={
        "dot": r"\dot{{{0}}}",
        "ddot": r"\ddot{{{0}}}",
        "vec": r"\mathbf{{{0}}}",
        "sum": r"\sum{{{0}}}",
    },
    subscript="{0}_{{{1}}}",
    superscript="{0}^{{{1}}}",
    both_scripts="{0}_{{{1}}}^{{{2}}}",
    fraction=r"\frac{{{0}}}{{{1}}}",
    root=r"\sqrt{{{0}}}",
    brackets="({0})",
    tall_brackets=r"\left({0}\right)",
    function=r"\{0}{{{1}}}",
    column=r"\begin{{bmatrix}}{0}\\{1}\end{{bmatrix}}",
    mark=r"\boxed{{{0}}}",
)

_THIN = '<mspace width="0.17em"></mspace>'

MATHML = Notation(
    letter="<mi>{0}</mi>",
    # Unicode spells lambda without its b, and its plain phi is the curly one.
    greek=lambda name: "<mi>{}</mi>".format(
        lookup(
            "greek phi symbol"
            if name == "phi"
            else f"greek small letter {name.replace('lambda', 'lamda')}"
        )
    ),
    number="<mn>{0}</mn>",
    word="<mtext>{0}</mtext>",
    unit='<mspace width="0.28em"></mspace>{0}',
    signs={
        "+": '<mo form="infix">+</mo>',
        "-": '<mo form="infix">&minus;</mo>',
        "=": "<mo>=</mo>",
        "*": _THIN,
        ",": "<mo>,</mo>",
        "negative": '<mo form="prefix">&minus;</mo>',
        "prime": '<mo class="prime" lspace="0" rspace="0">&prime;</mo>',
        "...": "<mi>&ctdot;</mi>",
        "operand": "",
    },
    adornments={
        "dot": '<mover accent="true">{0}<mo>&dot;</mo></mover>',
        "ddot": '<mover accent="true">{0}<mo>&uml;</mo></mover>',
        "vec": '<mrow class="vector">{0}</mrow>',
        "sum": "<mrow><mo>&sum;</mo>{0}</mrow>",
    },
    subscript="<msub>{0}<mrow>{1}</mrow></msub>",
    superscript="<msup><mrow>{0}</mrow><mrow>{1}</mrow></msup>",
    both_scripts="<msubsup>{0}<mrow>{1}</mrow><mrow>{2}</mrow></msubsup>",
    fraction="<mfrac><mrow>{0}</mrow><mrow>{1}</mrow></mfrac>",
    root="<msqrt>{0}</msqrt>",
    brackets='<mrow><mo stretchy="false">(</mo>{0}<mo stretchy="false">)</mo></mrow>',
    tall_brackets="<mrow><mo>(</mo>{0}<mo>)</mo></mrow>",
    function=f"<mi>{{0}}</mi>{_THIN}{{1}}",
    column="<mrow><mo>[</mo><mtable><mtr><mtd>{0}</mtd></mtr><mtr><mtd>{1}</mtd></mtr></mtable>"
    "<mo>]</mo></mrow>",
    mark='<mrow class="changed">{0}</mrow>',
)
