"""Finding a paper's section functions, and arguments for them, without being told of any."""

import inspect
import pkgutil
import re
import sys
from contextlib import contextmanager, redirect_stdout
from importlib import import_module
from io import StringIO

from repro import papers
from tests.support import ROOT


def page(key):
    return (ROOT / "papers" / f"{key}.md").read_text("utf-8")


def sections(key):
    """The modules of a paper's package. Each has an ``__all__``, empty if it is no section."""
    package = getattr(papers, key)
    modules = [
        import_module(f"{package.__name__}.{found.name}")
        for found in pkgutil.iter_modules(package.__path__)
        if not found.ispkg and found.name != "examples"
    ]
    return [module for module in modules if module.__all__]


def functions(module):
    """Its functions, and its classes' methods and properties, unless they start with "_"."""

    def members(owner):
        for name, member in vars(owner).items():
            member = getattr(member, "fget", None) or getattr(member, "__func__", member)
            if not name.startswith("_") and getattr(member, "__module__", "") == module.__name__:
                if inspect.isfunction(member):
                    yield member
                elif inspect.isclass(member) and owner is module:
                    yield from members(member)

    return list(members(module))


@contextmanager
def _recording(wanted):
    """The arguments of the first call of each of these functions, by function and name."""
    by_code, calls = {function.__code__: function for function in wanted}, {}

    def record(frame, event, _):
        if event == "call" and (function := by_code.pop(frame.f_code, None)):
            names = inspect.signature(function).parameters
            calls[function] = {name: frame.f_locals[name] for name in names}

    previous = sys.getprofile()
    sys.setprofile(record)
    try:
        yield calls
    finally:
        sys.setprofile(previous)


def _use(key):
    """Build the examples, and run the page but for the blocks that differentiate."""
    for example in getattr(papers, key).EXAMPLES.values():
        example.machine()
    namespace = {}
    for block in re.findall(r"```python\n(.*?)```", page(key), re.DOTALL):
        if "jax.grad" not in block:
            with redirect_stdout(StringIO()):
                exec(block, namespace)


def _borrowed(function, calls):
    """Arguments of the same names from other calls: of its own class or module, if there is one."""

    def distance(other):
        owners = {f.__qualname__.partition(".")[0] for f in (function, other)}
        return other.__module__ != function.__module__, len(owners)

    arguments, nearest = {}, [calls[other] for other in sorted(calls, key=distance)]
    for name, parameter in inspect.signature(function).parameters.items():
        known = [given[name] for given in nearest if name in given]
        if known:
            arguments[name] = known[0]
        else:
            assert parameter.default is not parameter.empty, (
                f"no value for {name!r} of {function.__module__}.{function.__qualname__}:"
                " call it on the paper's page, or from an example"
            )
    return arguments


def calls(key):
    """Every function of a paper's sections, with arguments that the paper's uses give it."""
    wanted = [function for module in sections(key) for function in functions(module)]
    with _recording(wanted) as recorded:
        _use(key)
    return {f: recorded[f] if f in recorded else _borrowed(f, recorded) for f in wanted}
