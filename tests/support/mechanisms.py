"""Small mechanisms built by hand, one for each kind of assembly step."""

from repro.assembly import PRP, RPP, RPR, RRP, RRR, ChangePoint, Geared, Slide, Turn
from repro.model import GROUND, ORIGIN, Drive, Gear, Link, Mechanism, Slider, Vec, on_axis

DRIVE = (Drive("crank"),)


def body(name, **points):
    """A link whose centre of mass is off every axis, so that no term drops out."""
    return Link(name, {k: Vec(*v) for k, v in points.items()}, 1.3, Vec(0.04, 0.015), 0.004)


def four_bar(crank=0.1, coupler=0.27, rocker=0.25, ground=0.3, branch=1, form=None):
    links = (
        body("crank", O=(0, 0), A=(crank, 0)),
        body("coupler", A=(0, 0), B=(coupler, 0)),
        body("rocker", C=(0, 0), B=(rocker, 0)),
    )
    dyad = (("coupler", "rocker"), ("A", "C"), "B")
    step = ChangePoint(*dyad, ("crank", GROUND), "O", form, branch) if form else RRR(*dyad, branch)
    return Mechanism(
        {"O": ORIGIN, "C": on_axis(ground)}, links, (Turn("crank", "O"), step), drives=DRIVE
    )


def _cranked(links, steps, sliders=(), gears=(), drives=DRIVE, **ground):
    return Mechanism(
        {"O": Vec(0.01, -0.02), **{k: Vec(*v) for k, v in ground.items()}},
        (body("crank", O=(0.01, 0.02), A=(0.1, 0.03)), *links),
        (Turn("crank", "O"), *steps),
        sliders,
        gears,
        drives,
    )


def _slider(link, on, angle):
    return Slider(link, on, Vec(0.01, 0.03), Vec.polar(angle))


def slider_crank(branch=1):
    links = body("rod", A=(0.02, 0), B=(0.3, 0.1)), body("piston", B=(0.01, 0.02))
    step = RRP("rod", "A", "B", "piston", GROUND, branch)
    return _cranked(links, [step], (_slider("piston", GROUND, 0.3),))


def sleeve_on_crank():
    """An RRP dyad whose placed link is the one that slides: the guide is on the block."""
    links = body("rod", C=(0, 0), B=(0.5, 0.1)), body("sleeve", B=(0.01, 0.02))
    step = RRP("rod", "C", "B", "sleeve", "crank", 1)
    return _cranked(links, [step], (_slider("crank", "sleeve", 0.4),), C=(0.2, 0.1))


def quick_return(branch=1):
    links = body("lever", C=(0.01, 0)), body("block", A=(0.02, -0.01))
    step = RPR(("lever", "block"), ("C", "A"), branch)
    return _cranked(links, [step], (_slider("block", "lever", 0.5),), C=(0, -0.3))


def scotch_yoke():
    links = body("block", A=(0.02, -0.01)), body("yoke", T=(0.1, 0))
    sliders = _slider("yoke", GROUND, 0.2), _slider("block", "yoke", 1.3)
    return _cranked(links, [RPP("block", "A", "yoke", GROUND)], sliders)


def tangent_slider():
    """Singular where the crank is parallel to the fixed guide: keep it within a radian of zero."""
    links = body("collar", B=(0.02, 0.01)), body("ram", B=(0, 0.01))
    sliders = _slider("collar", "crank", 0.1), Slider("ram", GROUND, Vec(0.3, 0), Vec.polar(1.6))
    return _cranked(links, [PRP(("collar", "ram"), ("crank", GROUND), "B")], sliders)


def geared_arm():
    """Three coordinates: a crank, a forearm on it and a ram on that, with a wheel on the crank."""
    links = body("forearm", A=(0, 0)), body("ram", T=(0.1, 0)), body("wheel", A=(0, 0))
    steps = Turn("forearm", "A", 1, on="crank"), Slide("ram", 2, "forearm"), Geared("wheel", "A")
    drives = (*DRIVE, Drive("forearm", "crank"), Drive("ram", "forearm", "travel"))
    gears = (Gear("wheel", "forearm", "crank", -1.5, 0.2),)
    return _cranked(links, steps, (_slider("ram", "forearm", 0.3),), gears, drives)


ALL = (
    four_bar,
    slider_crank,
    sleeve_on_crank,
    quick_return,
    scotch_yoke,
    tangent_slider,
    geared_arm,
)
