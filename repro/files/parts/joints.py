"""The joints of a file. Each kind declares its own keys, so nothing here names one."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from repro.assembly.planning.initial_pose import Address
from repro.errors import InputError
from repro.files.schema import Data, Entry, Speller
from repro.model import Mechanism
from repro.model.joints.base import Joint, Track
from repro.model.mechanism import JOINT_KINDS


def require_once(table: str, identities: Iterable[tuple[str, ...]]) -> None:
    """Raise `InputError` if two entries of a table have the same names, in any order."""
    for names, count in Counter(tuple(sorted(each)) for each in identities).items():
        if count > 1:
            raise InputError(f"there are {count} {table} for {' and '.join(names)}; give one")


def read_joints(top: Entry) -> tuple[Mechanism, dict[Address, float]]:
    """Return the entry's mechanism with the file's joints, and the rough travels that they give."""
    travels = {}
    for table, kind in JOINT_KINDS.items():
        joints: Any = []
        for entry in top.entries(table, kind.keys):
            entry.where = f"the {kind.noun} of {entry[kind.keys[0].name]}"
            joints.append(joint := entry.part(kind))
            joint.check(top.mechanism)
            if isinstance(joint, Track) and "near" in entry:
                travels[joint.address] = entry["near"]
        require_once(table, (joint.identity for joint in joints))
        top.mechanism = replace(top.mechanism, **{table: tuple(joints)})  # type: ignore[arg-type]
    return top.mechanism, travels


def write_joints(joints: Iterable[Joint], travels: Mapping[Address, float], spell: Speller) -> Data:
    """Write the joints, each in the table of its kind."""
    found: Data = {table: [] for table in JOINT_KINDS}
    tables = {kind: table for table, kind in JOINT_KINDS.items()}
    for joint in joints:
        near = travels.get(joint.address) if isinstance(joint, Track) else None
        found[tables[type(joint)]].append(spell.table(joint.keys, joint, near=near))
    return found
