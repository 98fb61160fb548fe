"""Cross-sections: built from dimensions, looked up by name, or recognised in an outline."""

from analysis.sections.catalogue import family
from analysis.sections.names import named
from analysis.sections.recognition import recognise
from analysis.sections.shapes import angle, channel, chs, from_outline, i_section, rectangle, rhs, round_bar, tee
from analysis.sections.tapers import section_at

__all__ = ["angle", "channel", "chs", "from_outline", "i_section", "rectangle", "rhs", "round_bar", "tee"]
__all__ += ["family", "named", "recognise", "section_at"]
