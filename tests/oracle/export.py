"""Writes a structure as an IFC file, with a project file that states its supports, joints and loads."""

import json
from pathlib import Path

from samples.builder import Model
from tests.oracle.structure import Member, Structure

LEVELS = {1: "top", 0: "centre", -1: "bottom"}


def _table(name: str, member: Member, **keys) -> str:
    lines = (f"{key} = {json.dumps(value)}" for key, value in {"select": _select(member), **keys}.items())
    return "\n".join((f"[[{name}]]", *lines))


def _select(member: Member) -> str:
    return f"IfcElement, Name={member.name}"


def export(structure: Structure, path: Path) -> Path:
    model, tables = Model("Frame"), ["[loads]\ngenerate = []", structure.settings]
    for member in structure.members:
        model.member(member.ifc_class, member.name, member.start, member.end, member.section, up=member.up)
        if member.rod:
            tables.append(_table("member", member, tension_only=True))
    for member, at, kind in structure.supports:
        tables.append(_table("support", member, at=at, **{"holds" if isinstance(kind, tuple) else "type": kind}))
    for member, to, _, rigid in structure.joints:
        tables.append(_table("joint", member, to=_select(to), type="rigid" if rigid else "pinned"))
    for case, member, size, fraction, level in structure.loads:
        vector = [0, 0, -size / 1e3]
        keys = {"line_kN_m": vector} if fraction is None else {"force_kN": vector, "at": fraction}
        tables.append(_table("load", member, case=case, action="design", level=LEVELS[level], **keys))
    path.with_suffix(".toml").write_text("\n\n".join(tables) + "\n", encoding="utf-8")
    return model.save(path)
