"""A press's cycle over time, and the inside of its cake."""

import numpy as np

from filtration_advisor.sdk import Design, Picture

from ..kit import liquid
from ..kit.batches import Altered
from ..kit.pictures import SHARES, Step, over_time, through_cake
from . import cloths, plant, steps


def draw(design: Design) -> list[Picture]:
    built = plant.as_built(design.batch, design.outputs)
    batch = cloths.most_blinded(Altered(design.batch, built))
    out = {name: float(values.flat[0]) for name, values in design.outputs.items()}
    duration = out["feed_time"]
    later = {f"{step}_time": 0.0 for step in steps.TIMED if f"{step}_time" in batch}
    unwashed = {amount.name: 0.0 for amount in liquid.WASH_AMOUNTS if amount.name in batch}
    growing = design.vary(**built, filtration_time=duration * SHARES, **later, **unwashed)
    curves = "final_pressure", "total_filtrate", "residual_moisture"
    found = [
        Step("Fill", out["fill_time"]),
        Step("Filter", duration, *(growing[name] for name in curves)),
    ]
    for step in steps.TIMED:
        if step == "squeeze":
            pressure = steps.wash_pressure(batch, np.array([out["final_pressure"]]))
            found.append(Step("Wash", out.get("washing_time", 0), pressure))
            unwashed = {}
        later.pop(f"{step}_time", None)
        if time := float(steps.step_time(batch, step)[0]):
            during = design.vary(
                **built,
                filtration_time=duration,
                **later,
                **unwashed,
                **{f"{step}_time": time * SHARES},
            )
            shown = batch[f"{step}_pressure"], during["total_filtrate"], during["residual_moisture"]
            gas = during["peak_gas_flow"] if step == "blow" else None
            found.append(Step(step.capitalize(), time, *shown, gas))
    met = out["fill_time"] + out["formation_time"]
    marks = ((met, "Cakes meet"),) if out.get("packing_time", 0) > 0 else ()
    formed = steps.feed(batch, filtration_time=duration)
    return over_time(found, marks) + through_cake(formed)
