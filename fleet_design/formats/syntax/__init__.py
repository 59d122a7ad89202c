"""From bytes to plain data that remembers its lines. Nothing here knows what the keys mean."""

from contextlib import suppress
from pathlib import Path

from fleet_design.formats.syntax.document import Document
from fleet_design.formats.syntax.json_text import parse_json
from fleet_design.formats.syntax.text import read_text
from fleet_design.formats.syntax.yaml_text import parse_yaml
from fleet_design.model import InputError

__all__ = ["Document", "parse_document", "parse_json", "read_document", "read_text"]


def read_document(path: Path) -> Document:
    """A YAML or JSON file."""
    return parse_document(path, read_text(path))


def parse_document(path: Path, text: str) -> Document:
    if path.suffix.lower() == ".json":
        return parse_json(path, text)
    if text.lstrip().startswith("{"):
        with suppress(InputError):  # YAML may start with a brace too
            return parse_json(path, text)
    return parse_yaml(path, text)
