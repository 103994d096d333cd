"""The size of a press: its chambers, and the plates and presses that a duty needs."""

import numpy as np

from filtration_advisor.sdk import Array, Batch

#: Stands for a time, volume or thickness that is never reached.
ENDLESS = 1e12
#: m. Assumed: the square plates that most makers offer.
USUAL_PLATES = np.array([0.47, 0.63, 0.8, 1.0, 1.2, 1.5, 2.0, 2.5])
#: Assumed: a longer press than this is built from the next larger plate, where there is one.
_HANDY_PLATES = 100
#: Assumed: a press that differs by more than this share in area is another press.
_OTHER_SIZE = 0.1


def area(batch: Batch) -> Array:
    if "chamber_volume" in batch:
        return 2 * batch["chamber_volume"] / batch["chamber_depth"]
    return batch["filter_area"]


def room(batch: Batch) -> Array:
    """The thickness at which the cakes from both sides of a chamber meet."""
    return batch["chamber_depth"] / 2 if "chamber_depth" in batch else np.full(len(batch), ENDLESS)


def chamber_area(plate_size: Array) -> Array:
    """Both faces of a square plate, less an assumed rim: 1.6 m² at 1 m, and 3.8 m² at 1.5 m."""
    return 2 * (0.958 * plate_size - 0.06) ** 2


def plates(batch: Batch, required: Array) -> dict[str, Array]:
    """The fewest equal presses that hold an area, from the usual plates unless others are named."""
    most, found = batch["most_plates"] - 1, {}
    if "chamber_area" in batch:
        each = batch["chamber_area"]
    else:
        largest = chamber_area(USUAL_PLATES) * np.minimum(most, _HANDY_PLATES - 1)[:, None]
        usual = USUAL_PLATES[(largest[:, :-1] < required[:, None]).sum(axis=1)]
        found["plate_size"] = batch.get("plate_size", usual)
        each = chamber_area(found["plate_size"])
    chambers = np.ceil(required / each - 1e-9)
    presses = np.ceil(chambers / most)
    per_press = np.ceil(chambers / presses) + 1
    batch.warn(
        presses > 1,
        lambda row: (
            f"One press would need {chambers[row] + 1:.0f} plates, and most_plates is "
            f"{most[row] + 1:.0f}. The duty is split over {presses[row]:.0f} presses of "
            f"{per_press[row]:.0f} plates."
        ),
    )
    rated, needed = area(batch), required / presses
    batch.warn(
        np.abs(needed / rated - 1) > _OTHER_SIZE,
        lambda row: (
            f"The duty needs {needed[row]:.4g} m² in each press, not the filter_area of "
            f"{rated[row]:.4g} m² that the cycle was calculated for. On that press, the pump's "
            f"flow and every amount per cycle or per hour are {needed[row] / rated[row]:.2g} times "
            "those shown. To have them exactly, give it as the filter_area, with its pump."
        ),
    )
    return found | {
        "presses_needed": presses,
        "plates_per_press": per_press,
        "plates_needed": presses * per_press,
    }
