"""What the results of all commands have in common."""

from __future__ import annotations

from groverc.api.display import markup


class Report:
    """Prints as the command line does, and shows as HTML in a notebook."""

    notes: tuple[str, ...]

    def describe(self, *, colour: bool = False) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return self.describe()

    def _repr_html_(self) -> str:
        return markup.output(markup.preformatted(self.describe()), notes=self.notes)
