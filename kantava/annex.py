"""National annexes: the built-in ones, and a user's own file."""

from importlib.resources import files
from pathlib import Path
from typing import Any

from analysis.actions import ActionsAnnex
from analysis.model.annex import AnnexPart, AnnexTable
from analysis.model.notes import InputError
from kantava.toml_files import parse_toml, read_toml, validated
from verification.en1992 import ConcreteAnnex
from verification.en1993 import SteelAnnex
from verification.joints import JointsAnnex

BUILT_IN = ("FI", "EN")
PARTS = ("actions", "steel", "concrete", "joints")


class Annex(AnnexTable):
    """The nationally determined values of all the Eurocodes."""

    name: str
    actions: ActionsAnnex
    steel: SteelAnnex
    concrete: ConcreteAnnex
    joints: JointsAnnex

    @property
    def unconfirmed(self) -> list[str]:
        """The dotted keys of the values that no source confirms."""
        parts: dict[str, AnnexPart] = {name: getattr(self, name) for name in PARTS}
        return [f"{name}.{key}" for name, part in parts.items() for key in part.unconfirmed]


def annex_text(name: str) -> str:
    """A built-in annex as one annex file."""
    if name.upper() not in BUILT_IN:
        raise InputError(f'There is no built-in annex "{name}". Use {" or ".join(BUILT_IN)}.')
    folder = files(__package__).joinpath("annexes", name.upper())
    return "\n".join([f'name = "{name.upper()}"\n', *(folder.joinpath(f"{p}.toml").read_text("utf-8") for p in PARTS)])


def _merged(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    both = {key for key, value in changes.items() if isinstance(value, dict) and isinstance(base.get(key), dict)}
    return base | changes | {key: _merged(base[key], changes[key]) for key in both}


def load_annex(name: str, folder: Path = Path()) -> Annex:
    """A built-in annex, or the file of that name in `folder`. What a file leaves out comes from its `base`."""
    if name.strip().upper() in BUILT_IN:
        return validated(Annex, parse_toml(annex_text(name.strip()), name), name)
    path = folder / name
    if not path.is_file():
        cure = f"Use {', '.join(BUILT_IN)} or the path of an annex file."
        raise InputError(f'annex = "{name}": there is no such file. {cure}')
    own = read_toml(path)
    base = own.pop("base", "EN")
    if not isinstance(base, str) or base.upper() not in BUILT_IN:
        raise InputError(f'{path.name}: base = "{base}" is no built-in annex. Use {" or ".join(BUILT_IN)}.')
    values = _merged(parse_toml(annex_text(base), base), {"name": path.stem} | own)
    return validated(Annex, values, path.name)
