"""Pictures, and files that appear whole or not at all."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory


def write_whole(path: Path, text: str) -> None:
    with TemporaryDirectory(dir=path.parent) as folder:
        Path(folder, "draft").write_text(text, encoding="utf-8")
        Path(folder, "draft").replace(path)


@dataclass(frozen=True)
class Figure:
    """One picture of the report. A notebook shows it."""

    svg: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it as SVG."""
        write_whole(Path(path), self.svg)

    def _repr_svg_(self) -> str:
        return self.svg
