"""Shaking loads from poses alone, which compiles nothing even for Newton's method."""

import numpy as np

from repro.assembly import assemble
from repro.model.motions.base import coordinates


def shaking(machine):
    """Fx, Fy and M at four odd times, to about 1e-5 of their size."""
    step = 3e-4 * machine.duration
    time = machine.duration * np.array([0.13, 0.37, 0.61, 0.83]) + step * np.c_[[-1, 0, 1]]
    poses, total = assemble(machine.mechanism, *coordinates(machine.motion, time)).poses, 0.0
    for link in machine.mechanism.links:
        x, y = np.broadcast_arrays(time, *poses[link.name].apply(link.com).array())[1:]
        angle = np.unwrap(np.broadcast_to(poses[link.name].axis.angle(), time.shape), axis=0)
        ax, ay, alpha = np.diff([x, y, angle], 2, axis=1)[:, 0] / step**2
        moment = link.mass * (x[1] * ay - y[1] * ax) + link.inertia * alpha
        total += np.array([link.mass * ax, link.mass * ay, moment])
    return total
