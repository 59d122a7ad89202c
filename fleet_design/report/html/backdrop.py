"""The site behind the tours, as one embedded image that looks as it does in a picture."""

import base64
from collections.abc import Sequence
from dataclasses import replace
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from PIL import Image

from fleet_design.model import Mission, Plan, Point
from fleet_design.report.site_drawing import draw_site

_INCHES, _DPI = 8, 240  # along the longer side


def backdrop_content(
    mission: Mission, plans: Sequence[Plan], more: Sequence[Point] = ()
) -> dict[str, object]:
    """The frame that holds the plans, the image in it, the depots and the zones' legend."""
    everyone = replace(plans[0], robots=tuple(robot for plan in plans for robot in plan.robots))
    figure = Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    entries: list[Any] = draw_site(axes, mission, everyone, more)
    depots, *zones = entries
    depots.set_visible(False)  # the page draws them, at one size whatever the zoom
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    size = np.array([right - left, top - bottom])
    figure.set_size_inches(*size / size.max() * _INCHES)
    figure.set_facecolor(axes.get_facecolor())
    axes.set_axis_off()
    return {
        "frame": {"left": left, "top": top, "width": size[0], "height": size[1]},
        "ground": to_hex(axes.get_facecolor()),
        "image": _data_address(figure) if axes.images or axes.collections else None,
        "depots": depots.get_xydata().tolist(),
        "zones": [
            {
                "label": zone.get_label().replace(r"\$", "$"),
                "colour": to_hex(zone.get_facecolor(), keep_alpha=True),
            }
            for zone in zones
        ],
    }


def _data_address(figure: Figure) -> str:
    drawn, packed = BytesIO(), BytesIO()
    figure.savefig(drawn, format="png", dpi=_DPI, pil_kwargs={"compress_level": 0})
    with Image.open(drawn) as image:
        image.convert("RGB").quantize(32).save(packed, format="png")
    return "data:image/png;base64," + base64.b64encode(packed.getvalue()).decode()
