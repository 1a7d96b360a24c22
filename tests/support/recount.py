"""A second count of the Grand Architecture's linkages, which shares no step with the search.

It takes the links from the paper's `architecture`, tries every set of them and then every way to
pin each joint, and judges by singular values alone. It finds every copy that uses the link
B1 S B6, which any linkage does when it is turned suitably.
The tests go up to ten links, and ``python -m tests.support.recount`` as far as the search does.
"""

from itertools import combinations, compress, pairwise, product

import numpy as np

from repro.papers.vanderwijk2020.family.listing import linkages, topology_of
from repro.papers.vanderwijk2020.points import named_points
from repro.papers.vanderwijk2020.topology import architecture, versions

LINKS = [member.points for member in architecture().members if not member.outer]
NAMES = sorted({name for link in LINKS for name in link})
CORNERS = np.array([[0.03, -0.11], [0.37, 0.83], [1.09, 0.61], [0.97, -0.23]])
WEIGHTS = np.array([0.313, 0.211, 0.179, 0.297])
AT = {name: (c @ CORNERS).tolist() for name, c in named_points(WEIGHTS).items()}
ALWAYS = {"B1", "S", "B6"}
FRAME = -1  # the frozen outer four-bar


def sets_of_links(size):
    """As rows of indices, with how many links of each pass each joint."""
    passes = np.array([[name in link for name in NAMES] for link in LINKS], dtype=np.int8)
    chosen = np.array(list(combinations(range(len(LINKS)), size)))
    chosen = chosen[(chosen == [set(link) for link in LINKS].index(ALWAYS)).any(axis=1)]
    counts = sum(passes[column] for column in chosen.T)
    counts += (counts > 0) & np.char.startswith(NAMES, "P")
    return chosen, passes, counts


def pinnings(size, trimmed):
    """Each set of links with a square constraint matrix, as {joint: the links that it joins}."""
    chosen, passes, counts = sets_of_links(size)
    s = NAMES.index("S")
    most = 2 * np.maximum(counts - 1, 0).sum(axis=1)
    usable = (counts > 1) | (np.arange(len(NAMES)) == s)
    joints = np.take_along_axis(usable.astype(np.int8) @ passes.T, chosen, axis=1)
    enough = most >= 3 * size if trimmed else most == 3 * size
    for links in chosen[enough & (joints > 1).all(axis=1)].tolist():
        options = {}
        for name in NAMES:
            there = [n for n in links if name in LINKS[n]]
            frame = [FRAME] if name[0] == "P" else []
            if there and name == "S":
                options[name] = [there]
            elif len(there + frame) > 1:
                sizes = range(2 - len(frame), len(there) + 1)
                some = [[*frame, *c] for k in sizes for c in combinations(there, k)]
                options[name] = [[], *some] if trimmed else some[-1:]
        rows = [[2 * len(held[1:]) for held in ways] for ways in options.values()]
        is_square = map((3 * size).__eq__, map(sum, product(*rows)))
        for choice in compress(product(*options.values()), is_square):
            ends = [n for held in choice for n in held]
            if all(ends.count(n) > 1 for n in links):
                yield links, {k: held for k, held in zip(options, choice, strict=True) if held}


def still_links(links, pins):
    """Those that cannot move when only these links are left, from the null space of the pins."""
    column = {n: 3 * k for k, n in enumerate((*links, FRAME))}
    rows = [[0] * 3 * len(column)]
    for name, held in pins.items():
        x, y = AT[name]
        for one, other in pairwise([column[n] for n in held if n in column]):
            along_x, along_y = [0] * 3 * len(column), [0] * 3 * len(column)
            along_x[one], along_x[one + 2], along_x[other], along_x[other + 2] = 1, -y, -1, y
            along_y[one + 1], along_y[one + 2] = 1, x
            along_y[other + 1], along_y[other + 2] = -1, -x
            rows += along_x, along_y
    _, values, vectors = np.linalg.svd(np.array(rows, dtype=float)[:, :-3])
    motions = vectors[(values > 1e-9).sum() :]
    speeds = (motions**2).sum(axis=0).reshape(-1, 3).sum(axis=1) ** 0.5
    return {n for n, speed in zip(links, speeds, strict=True) if speed < 1e-9}


def recount(most, trimmed):
    """The copies of every linkage with at most so many inner links, as sets of sets of joints."""
    found = set()
    for size in range(2, most + 1, 2):  # a pin gives two rows, and a link three columns
        for links, pins in pinnings(size, trimmed):
            if still_links(links, pins) == set(links) and not any(
                still_links(rest, pins) & set(pins["S"]) for rest in combinations(links, size - 1)
            ):
                found.add(frozenset(frozenset(k for k in pins if n in pins[k]) for n in links))
    return found


def agrees(listed, copies):
    """Is each copy a version of just one listed linkage, by the paper's own symmetries?"""
    found = [copy for linkage in listed for copy in versions(topology_of(linkage))]
    found = [copy for copy in found if any(link <= ALWAYS for link in copy)]
    return len(found) == len(copies) and set(found) == copies


if __name__ == "__main__":
    for links, trimmed in ((24, False), (12, True)):
        listed, copies = linkages(trimmed=trimmed, max_links=links), recount(links - 4, trimmed)
        print(f"{trimmed=}, up to {links} links: {len(listed)} linkages and {len(copies)} copies;")
        print("they agree" if agrees(listed, copies) else "THEY DIFFER", flush=True)
