"""XML, within the limits on size."""

import io
import re
from pathlib import Path
from xml.etree import ElementTree
from xml.parsers.expat import ErrorString

from fleet_design.formats.syntax.document import TOO_DEEP
from fleet_design.model import InputError, limits
from fleet_design.model.validation.site import graph_size


def parse_xml(path: Path, text: str) -> ElementTree.Element:
    """The root. Tags lose their namespaces, which files typed by hand often lack."""
    if "<!ENTITY" in text:
        raise InputError.at(path, "defines XML entities, which can grow without limit; remove them")
    if cause := graph_size(text.count("<node "), text.count("<edge ")):
        raise InputError.at(path, cause)
    if text.count("<") > (most := limits.MAX_LARGE_FILE_VALUES):
        raise InputError.at(path, f"has more than the limit of {most:,} tags")
    # The text is decoded already, so its declaration no longer applies.
    file = io.StringIO(re.sub(r"<\?xml [^<>]*>", "", text, count=1))
    depth = 0
    try:
        for event, element in ElementTree.iterparse(file, ("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > limits.MAX_NESTING:
                raise InputError.at(path, TOO_DEEP)
            element.tag = element.tag.rpartition("}")[2]
    except ElementTree.ParseError as error:
        cause = f"is not valid XML: {ErrorString(error.code)}"
        raise InputError.at(f"{path}:{error.position[0]}", cause) from error
    root: ElementTree.Element = element  # the last to end
    return root
