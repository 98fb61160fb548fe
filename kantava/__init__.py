"""Checks the load-bearing frame of an IFC model by the Eurocodes. Only the names in `__all__` are public."""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from analysis.model.notes import InputError
    from kantava.api import check, load_results
    from verification.results import Results

__all__ = ["InputError", "Results", "check", "load_results"]

_HOMES = {"InputError": "analysis.model.notes", "Results": "verification.results"}


def _refuse_if_hidden(package: str) -> None:
    spec = find_spec(package)
    if spec and spec.origin and Path(spec.origin).resolve().parent.parent != Path(__file__).resolve().parent.parent:
        raise ImportError(f'{spec.origin} hides Kantava\'s own package "{package}". Rename it, or run from elsewhere.')


for _package in ("analysis", "exporters", "ifc_io", "verification"):
    _refuse_if_hidden(_package)


def __getattr__(name: str) -> object:
    """The mechanics load on first use, so that `kantava --help` need not wait for them."""
    if name not in __all__:
        raise AttributeError(f"module 'kantava' has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, "kantava.api")), name)


def __dir__() -> list[str]:
    return __all__
