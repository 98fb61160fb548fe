"""The project file, with its selections resolved against a building."""

from dataclasses import dataclass, replace

from analysis.actions import LoadSettings
from analysis.derivation import FrameSettings
from analysis.solver import SolverSettings
from analysis.substitution import Substitutions
from kantava.annex import Annex
from kantava.project.concrete_tables import concrete_settings
from kantava.project.file import Project
from kantava.project.frame_tables import frame_settings
from kantava.project.joint_tables import joint_settings
from kantava.project.load_tables import load_settings
from kantava.project.steel_tables import stated_sheeting, steel_settings
from kantava.project.substitution_tables import substitutions
from kantava.project.table import Selector
from verification.en1992 import ConcreteSettings
from verification.en1993 import SteelSettings
from verification.joints import JointSettings


@dataclass(frozen=True)
class Settings:
    """What each stage is told."""

    project: Project
    annex: Annex
    substitutions: Substitutions
    frame: FrameSettings
    loads: LoadSettings
    solver: SolverSettings
    steel: SteelSettings
    concrete: ConcreteSettings
    joints: JointSettings


def resolve(project: Project, annex: Annex, select: Selector) -> Settings:
    members = [(select(table.select, f"[[member]] {n}"), table) for n, table in enumerate(project.member, 1)]
    steel = steel_settings(project, members)
    restrained = frozenset(element for element, member in steel.members.items() if member.restraints or member.length_z)
    loads = replace(load_settings(project, select), sheeting=stated_sheeting(members))
    loaded = frozenset(e for load in loads.loads if load.force or load.line or load.moment for e in load.elements)
    return Settings(
        project,
        annex,
        substitutions(members),
        replace(frame_settings(project, members, select), restrained=restrained, loaded=loaded),
        loads,
        SolverSettings(
            order=project.analysis.order, shear_strain=project.analysis.shear_strain, warping=project.analysis.warping
        ),
        steel,
        concrete_settings(project, members),
        joint_settings(project, select),
    )
