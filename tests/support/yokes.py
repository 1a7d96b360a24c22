"""A Scotch yoke and a rack, whose motions and loads have closed forms."""

from tests.support import files

RADIUS, MASS, SPEED, INERTIA = 0.05, 2.0, 10.0, 0.01


def _slide(name):
    return files.link(name, MASS, (0, 0), Y=(0.12, 0)) + files.slider(name)


def _wheel(**points):
    return files.link("crank", 1.0, (0, 0), INERTIA**0.5, O=(0, 0), **points)


def yoke(**motion):
    return (
        files.points("ground", O=(0, 0), G=(0.3, 0))
        + _wheel(A=(RADIUS, 0))
        + _slide("yoke")
        + files.entry("slots", point="A", on="yoke", through=[0, 0], angle=90)
        + files.drive(**motion)
    )


def sprung_yoke(stiffness, **motion):
    """The spring is slack at mid-stroke."""
    spring = files.entry("springs", between=["Y", "G"], stiffness=stiffness, length=0.18)
    return yoke(**motion) + spring


def rack(radius=RADIUS):
    return (
        files.points("ground", O=(0, radius))
        + _wheel()
        + _slide("rack")
        + files.entry("racks", link="rack", driver="crank", radius=radius)
        + files.drive(amplitude=90, period=1)
    )
