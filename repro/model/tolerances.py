"""The tolerances that several parts of the library must agree on.

Those on lengths are shares of `Mechanism.size`, and those on angles are in radians. A tolerance
that only one module needs is defined in that module.
"""

#: Two lengths are equal within this. It is a million times the rounding of a double, which leaves
#: room for a long chain of steps, and far below anything that can be made.
SAME = 1e-9
#: A pose is closed if its joints together are open by less than this. It is ten times `SAME`, so
#: that lengths which count as equal also close.
CLOSED = 1e-8
#: Two places differ from this distance on, and so do two poses or two axles. Near a singular pose
#: an error of 1e-12 in a length moves a point by its square root.
APART = 1e-6
#: Numbers that people have typed agree within this, as they type six digits. So a wheel at a ratio
#: of 0.333333 is back after three turns, and a table of 6.28319 rad spans a turn.
TYPED = 1e-5
#: A redundant joint that is open by this much does not belong to the assembly. Rounded coordinates
#: leave less.
WIDE_OPEN = 0.02
#: Two times are equal within this share of a duration, which is saved to 15 digits.
SAME_TIME = 1e-9
#: A singular value of a Jacobian counts as zero below this share of the largest. Lengths that are
#: equal to within `SAME` leave no more.
RANK = 1e-9
