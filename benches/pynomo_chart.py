"""The direction nomogram as PyNomo draws it: the peer against which books are timed."""

import math
from typing import Any

from pynomo.nomographer import Nomographer


def scale(title: str, least: float, most: float, sign: float, factor: float = 1) -> dict[str, Any]:
    def function(value: float) -> float:
        return sign * math.log(value / factor)

    levels = {"tick_levels": 3, "tick_text_levels": 2, "scale_type": "log smart"}
    return {"title": title, "u_min": least, "u_max": most, "function": function, **levels}


BLOCK = {
    "block_type": "type_1",
    "f1_params": scale("y", 5, 200, 1),
    "f2_params": scale("t - T", 0.01, 30, -1, 0.0025265),
    "f3_params": scale("x", 1, 50, 1),
    "isopleth_values": [[100, "x", 25]],
}
PAPER = {"paper_width": 17, "paper_height": 22, "transformations": [("scale paper",)]}
Nomographer({"filename": "pynomo.pdf", "block_params": [BLOCK], **PAPER})
