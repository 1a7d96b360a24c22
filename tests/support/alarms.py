"""Machines on which a check could cry wolf, or see nothing."""

from tests.support import files

GRAVITY = "gravity = [0, -9.81]\n"


def rotor(pivot=(0, 0), com=(0.01, 0), mass=1.0, **motion):
    return (
        files.points("ground", O=pivot)
        + files.link("crank", mass, com, 0.02, O=(0, 0))
        + files.drive(**motion or {"speed": "600 rpm"})
    )


def lone_slider(height=0.0, **motion):
    return (
        files.link("block", com=(0, 0), B=(0, 0))
        + files.slider("block", through=(0, height))
        + files.drive("block", **motion)
    )


def four_bar(origin=(0, 0), frames=((0, 0),) * 3, masses=(1, 1, 1), centres=None, **motion):
    """A crank-rocker, with the world's origin and each link's frame moved away by so much."""

    def moved(by, x, y=0.0):
        return by[0] + x, by[1] + y

    text = files.points("ground", O=origin, C=moved(origin, 0.3))
    bars = ("crank", "O", "A", 0.1), ("coupler", "A", "B", 0.27), ("rocker", "C", "B", 0.25)
    for n, (name, first, second, length) in enumerate(bars):
        ends = {first: frames[n], second: moved(frames[n], length)}
        centre = moved(frames[n], centres[n] if centres else length / 2)
        text += files.link(name, masses[n], centre, 0.3 * length, **ends)
    return text + files.drive(**motion) + files.points("near", B=moved(origin, 0.23, 0.24))


#: With equal masses, these centres cancel the force.
BALANCED = (-0.05, 0.135, -0.125)
