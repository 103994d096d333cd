"""The belt to scale, the moisture along it, and what more liquor or more stages would wash out."""

import numpy as np

from filtration_advisor.sdk import Design, Dimension, Drawing, Picture, Series, term

from ..kit.pictures import SHARES, boxes
from . import terms


def plan(design: Design) -> Drawing:
    length, width = design.batch["belt_length"].item(), design.outputs["belt_width"].item()
    zones = [design.outputs[f"{zone}_length"].item() for zone in ("formation", "washing")]
    ends, gap = np.minimum([0, *np.cumsum(zones), length], length), 0.06 * length
    return Drawing(
        "Belt, from above",
        tuple(
            boxes(name, ends[k : k + 1], ends[k + 1 : k + 2], 0, width)
            for k, name in enumerate(("Cake formation", "Washing", "Drying"))
            if ends[k + 1] > ends[k]
        ),
        (
            Dimension(terms.belt_length, (0, width), (length, width), gap),
            Dimension(terms.belt_width, (0, 0), (0, width), gap),
        ),
        caption="Only the part of one belt that is under vacuum is drawn.",
        summary=_summary(design, width, length),
    )


def _summary(design: Design, width: float, length: float) -> str:
    if "machines_needed" not in design.outputs:
        return ""
    spare = design.batch["standby_machines"].item()
    running = design.outputs["machines_needed"].item() - spare
    belts = f"{running:.0f} belts, each" if running > 1 else "one belt,"
    standby = f", and {spare:.0f} more on standby" if spare else ""
    return f"The duty needs {belts} {width:.3g} m wide and {length:.3g} m long{standby}."


def along_the_belt(design: Design) -> Picture:
    formed, washed, dried = (
        design.outputs[f"{z}_length"].item() for z in ("formation", "washing", "drying")
    )
    # A shorter belt at the same speed ends where this one has come to.
    lengths = formed + washed + max(dried, 0) * np.append(0, SHARES)
    moisture = design.vary(belt_length=lengths)["residual_moisture"]
    unwashed = moisture
    if washed:
        unwashed = design.vary(belt_length=formed, wash_ratio=0.0)["residual_moisture"]
    return Picture(
        "Moisture along the belt",
        terms.belt_position,
        term("residual_moisture"),
        (Series("Cake", np.r_[0, formed, lengths], np.r_[unwashed[0], unwashed[0], moisture]),),
        caption="The cake is saturated while it forms and while it is washed.",
        marks=(*(((formed, "Wash"),) if washed else ()), (formed + washed, "Dry")),
    )


def washing_curves(design: Design) -> Picture:
    batch, ratios = (
        design.batch,
        np.linspace(0.05, 2 * max(design.batch["wash_ratio"].item(), 1), 60),
    )
    # Each design keeps this one's length for drying, whatever its wash takes.
    spare = design.outputs["drying_length"]
    series = []
    for count in sorted({1, 2, 3, int(batch["wash_stages"].item())}):
        short = spare - design.vary(wash_ratio=ratios, wash_stages=count)["drying_length"]
        out = design.vary(
            wash_ratio=ratios, wash_stages=count, belt_length=batch["belt_length"] + short
        )
        series.append(
            Series(f"{count} stages" if count > 1 else "1 stage", ratios, out["solute_left"])
        )
    return Picture(
        "Solute left against wash liquor",
        term("wash_ratio"),
        term("solute_left"),
        (
            *series,
            Series("This design", batch["wash_ratio"], design.outputs["solute_left"], "points"),
        ),
        caption="With this design's routing and drying. More stages or liquor need a longer belt.",
        log_y=True,
    )
