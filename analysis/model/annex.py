"""The base of the tables in an annex file. Each Eurocode's tables stand beside the code that uses them."""

from pydantic import BaseModel, ConfigDict


class AnnexTable(BaseModel):
    """A table of nationally determined values. A key's name ends in its unit."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class AnnexPart(AnnexTable):
    """The values for one Eurocode. `unconfirmed` lists the dotted keys, from here down, that no source confirms."""

    unconfirmed: tuple[str, ...] = ()
