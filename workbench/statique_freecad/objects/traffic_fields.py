"""The properties of traffic, for every structure that carries it."""

from typing import Any

import numpy as np

import statique as st
from statique.loads.traffic import TRAFFIC_MODELS
from statique_freecad.objects.fields import Field
from statique_freecad.resources import tr

_GROUP = "Traffic"

TRAFFIC_FIELDS = (
    Field(
        "Traffic",
        "choice",
        "None",
        "A load model of EN 1991-2 or AASHTO, or your own axles.",
        _GROUP,
        options=("None", *TRAFFIC_MODELS, "Axles"),
    ),
    Field("CarriagewayWidth", "length", 3, "It sets the number of notional lanes.", _GROUP),
    Field(
        "DeterminantLength",
        "length",
        0,
        "It sets the dynamic factor of LM71.",
        _GROUP,
        zero="a safe length",
    ),
    Field(
        "Axles",
        "rows",
        (),
        "Each axle's distance from the first, and its load with any dynamic factor.",
        _GROUP,
        columns=(("Offset", "length"), ("Load", "force")),
    ),
    Field(
        "LaneLoad", "line load", 0, "It acts with the axles, wherever it is unfavourable.", _GROUP
    ),
    Field(
        "TrafficShare",
        "number",
        1,
        "On all of the traffic: the part that this structure carries, times any class factor α.",
        _GROUP,
    ),
)

_ONLY_FOR = {
    "CarriagewayWidth": "LM1",
    "DeterminantLength": "LM71",
    "Axles": "Axles",
    "LaneLoad": "Axles",
}


def traffic_applies(obj: Any, field: Field) -> bool:
    """For a panel: does the chosen traffic use this field?"""
    if field.name == "TrafficShare":
        return bool(obj.Traffic != "None")
    return bool(_ONLY_FOR.get(field.name, obj.Traffic) == obj.Traffic)


def suggest_traffic(obj: Any) -> dict[str, Any]:
    """Axles or a lane load given in the console are meant to be used."""
    return (
        {"Traffic": "Axles"} if (obj.Axles or obj.LaneLoad.Value) and obj.Traffic == "None" else {}
    )


def train_of(given: Any, safe_length: float) -> st.Train | None:
    """`safe_length` stands in for LM71's determinant length, so it should err on the short side."""
    if given.Traffic == "None":
        return None
    if given.Traffic != "Axles":
        options = {
            "LM1": {"width": given.CarriagewayWidth},
            "LM71": {"length": given.DeterminantLength or safe_length},
        }
        return st.traffic(given.Traffic, **options.get(given.Traffic, {})).scaled(
            given.TrafficShare
        )
    if not given.Axles:
        raise st.InputError(tr("it has no axles. Enter each one's offset and load in Axles."))
    offsets, loads = np.array(sorted(given.Axles)).T
    return st.Train(loads, offsets, lane=given.LaneLoad).scaled(given.TrafficShare)
