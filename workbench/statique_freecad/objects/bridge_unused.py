"""The fields of a Bridge that have no effect as it stands."""

from typing import Any

from statique.masonry.bridge.elevation import Elevation
from statique_freecad.objects.bridge_fields import BRIDGE_FIELDS, DEFECTS, SIZES, TRAFFIC
from statique_freecad.objects.traffic_fields import traffic_applies
from statique_freecad.objects.unused import Unused, in_group, unused_if

LOADS = ("DistributedLoads", "Surfacing", "FillDepth", "Axles", "LaneLoad")
"""Those that would add weight to a Vault."""

_ENDS = ("LeftEnd", "LeftWall", "RightEnd", "RightWall")
_OF_THE_GROUND = ("BaseFriction", "SlidingFactor")
_OF_PIERS = ("PierWidth", "PierStrength", "AllowablePressure", *_OF_THE_GROUND)


def unused_on_a_vault() -> Unused:
    used = (*_ENDS, "TieCapacity", *in_group(BRIDGE_FIELDS, DEFECTS))
    reason = "the Vault and the Walls bring their own data"
    return {each.name: reason for each in BRIDGE_FIELDS if each.name not in used}


def unused_of_bridge(given: Any, read: Elevation) -> Unused:
    ends = zip((given.LeftEnd, given.RightEnd), (read.supports[0], read.supports[-1]), strict=True)
    abutments = [pier for choice, pier in ends if pier and choice == "As drawn"]
    piers = [*abutments, *filter(None, read.supports[1:-1])]
    traffic = [name for name in in_group(BRIDGE_FIELDS, TRAFFIC) if name != "Traffic"]
    of_other_traffic = (each.name for each in BRIDGE_FIELDS if not traffic_applies(given, each))
    is_drawn = read.spans and all(span.extrados is not None for span in read.spans)
    of_resistance = "SpreadAngle", "PassiveShare", "PassiveFactor"
    return (
        unused_if(len(given.Spans) == 1, "there is one span", "PierHeight", "PierThickness")
        | unused_if(not abutments, "it has no abutment of its own", "AbutmentThickness", "Retains")
        | unused_if(
            given.Layout == "Source", "the sizes are as drawn", *in_group(BRIDGE_FIELDS, SIZES)
        )
        | unused_if(is_drawn, "the rings are as drawn", "Thickness", "Thicknesses")
        | unused_if(read.road is not None, "the road is as drawn", "FillDepth")
        | unused_if(not given.FillFrictionAngle, "the fill is weight alone", *of_resistance)
        | unused_if(not given.Surfacing, "there is no surfacing", "SurfacingUnitWeight")
        | unused_if(not given.Buttresses, "there is no buttress", "ButtressWidth")
        | unused_if(not given.AllowablePressure, "the ground is unyielding", *_OF_THE_GROUND)
        | unused_if(not piers, "it has no pier or abutment of its own", *_OF_PIERS)
        | unused_if(given.EffectiveWidth, "the effective width is given", "LoadedWidth")
        | dict.fromkeys(of_other_traffic, f"the traffic is {given.Traffic}")
        | unused_if(given.Traffic == "None", "there is no traffic", *traffic, "TrafficFactor")
    )
