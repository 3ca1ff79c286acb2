"""A member's cross-section.

x runs along the member, y across its width and z up its depth. y and z pass through the centroid
and are always principal: `inertia_y` is ∫z² dA, the strong axis of a beam. Units are metres.
"""

import cmath
import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, Self, get_args

import numpy as np
from numpy.typing import ArrayLike

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.sections import outlines
from statique.core.sections.polygons import clean_region, fields_of
from statique.core.sections.recognition import fit, guesses

Shape = Literal["rectangle", "round", "tube", "box", "i", "channel", "tee", "angle", "outline"]

_OPTIONAL = (
    *(
        f"{name}_{axis}"
        for name in ("shear_area", "modulus", "plastic_modulus", "peak_shear_area")
        for axis in "yz"
    ),
    "torsion_modulus",
)
_ZERO_OR_MORE = ("inertia_y", "inertia_z", "torsion_constant", "warping_constant")
_DIMENSIONS = ("width", "depth", "web", "flange", "radius")


@dataclass(frozen=True, eq=False)
class Section:
    """Give the properties, or build one from dimensions or an outline. None means unknown.

    shear_area_*       for shear deformation, under a force along that axis
    modulus_*          moment about that axis over the greatest elastic stress
    peak_shear_area_*  shear force along that axis over the greatest shear stress
    torsion_modulus    torque over the greatest shear stress
    web, flange        thicknesses; both are the wall of a tube, box or angle
    outline, holes     about the centroid, in the principal axes
    centroid           where it lay in the drawn outline, or from the centre of a standard shape
    shear_centre       from the centroid, in the principal axes
    rolled             whether a steel I or channel is rolled; if not, it counts as welded
    principal_angle    degrees from the drawn y, towards the drawn z, to the principal y
    """

    area: float
    inertia_y: float = 0.0
    inertia_z: float = 0.0
    torsion_constant: float = 0.0
    _: KW_ONLY
    shear_area_y: float | None = None
    shear_area_z: float | None = None
    modulus_y: float | None = None
    modulus_z: float | None = None
    plastic_modulus_y: float | None = None
    plastic_modulus_z: float | None = None
    peak_shear_area_y: float | None = None
    peak_shear_area_z: float | None = None
    torsion_modulus: float | None = None
    warping_constant: float = 0.0
    name: str = ""
    shape: Shape | None = None
    width: float = 0.0
    depth: float = 0.0
    web: float = 0.0
    flange: float = 0.0
    radius: float = 0.0
    outline: Floats | None = field(default=None, repr=False)
    holes: tuple[Floats, ...] = field(default=(), repr=False)
    centroid: tuple[float, float] = (0.0, 0.0)
    principal_angle: float = 0.0
    shear_centre: tuple[float, float] = (0.0, 0.0)
    rolled: bool = False

    def __post_init__(self) -> None:
        owner = f"Section {validate.instance('Section', 'name', self.name, str)}".strip()
        clean: dict[str, Any] = {"area": validate.positive(owner, "area", self.area)}
        for name in (*_ZERO_OR_MORE, *_DIMENSIONS):
            clean[name] = validate.non_negative(owner, name, getattr(self, name))
        for name in _OPTIONAL:
            if getattr(self, name) is not None:
                clean[name] = validate.positive(owner, name, getattr(self, name))
        if self.shape is not None:
            validate.choice(owner, "shape", self.shape, get_args(Shape))
            if self.outline is None:
                raise InputError(
                    f"{owner}: a shape is given without its outline. Build the section from "
                    "dimensions, as in Section.rectangle(width, depth)."
                )
        if self.outline is not None:
            clean["outline"] = validate.array(owner, "outline", self.outline, (None, 2))
            clean["holes"] = tuple(validate.array(owner, "hole", h, (None, 2)) for h in self.holes)
        validate.finite(owner, "principal_angle", self.principal_angle)
        validate.store(self, **clean)

    @property
    def label(self) -> str:
        """The name, or else the shape and its sizes in millimetres."""
        if self.name or self.shape is None:
            return self.name or f"section of {self.area * 1e4:.4g} cm²"
        sizes = [self.depth] if self.shape in ("round", "tube") else [self.width, self.depth]
        sizes += [self.web] if self.web else []
        sizes += [self.flange] if self.shape in ("i", "channel", "tee") else []
        shape = "I" if self.shape == "i" else self.shape
        return f"{shape} " + "x".join(f"{size * 1e3:.5g}" for size in sizes)

    @classmethod
    def rectangle(cls, width: float, depth: float, *, name: str = "") -> Self:
        width, depth = _sizes("rectangle", width=width, depth=depth)
        short, long = sorted((width, depth))
        # Saint-Venant's series (Timoshenko and Goodier, Theory of Elasticity).
        odd = np.arange(1, 200, 2.0)
        waves = np.minimum(odd * np.pi * long / (2 * short), 300)
        torsion = short**3 * (long / 3 - 64 * short / np.pi**5 * np.sum(np.tanh(waves) / odd**5))
        peak = short * (1 - 8 / np.pi**2 * np.sum(1 / (odd**2 * np.cosh(waves))))
        area = width * depth
        return cls(
            area,
            area * depth**2 / 12,
            area * width**2 / 12,
            torsion,
            **_about_both("shear_area", area * 5 / 6),
            **_about_both("peak_shear_area", area * 2 / 3),
            **_about_both("modulus", area * depth / 6, area * width / 6),
            **_about_both("plastic_modulus", area * depth / 4, area * width / 4),
            torsion_modulus=torsion / peak,
            name=name,
            shape="rectangle",
            width=width,
            depth=depth,
            outline=outlines.rectangle(width, depth),
        )

    @classmethod
    def round(cls, diameter: float, *, name: str = "") -> Self:
        (diameter,) = _sizes("round", diameter=diameter)
        return cls._circular(diameter, 0.0, name=name, shape="round")

    @classmethod
    def tube(cls, diameter: float, thickness: float, *, name: str = "") -> Self:
        diameter, thickness = _sizes("tube", diameter=diameter, thickness=thickness)
        _require_room("tube", "twice the thickness", 2 * thickness, "diameter", diameter)
        bore = diameter - 2 * thickness
        walls = {"web": thickness, "flange": thickness, "holes": (outlines.circle(bore)[::-1],)}
        return cls._circular(diameter, bore, name=name, shape="tube", **walls)

    @classmethod
    def box(
        cls, width: float, depth: float, thickness: float, radius: float = 0.0, *, name: str = ""
    ) -> Self:
        """A rectangular hollow section; `radius` rounds its outer corners."""
        width, depth, t = _sizes("box", width=width, depth=depth, thickness=thickness)
        radius = validate.non_negative("Section.box", "radius", radius)
        _require_room(
            "box", "twice the thickness or radius", 2 * max(t, radius), "side", min(width, depth)
        )
        hole = outlines.rectangle(width - 2 * t, depth - 2 * t, max(radius - t, 0.0))
        fields = fields_of([outlines.rectangle(width, depth, radius), hole[::-1]])
        enclosed = (width - t) * (depth - t) - (4 - math.pi) * max(radius - t / 2, 0.0) ** 2
        walls: dict[str, Any] = {"web": t, "flange": t, "radius": radius}
        return cls(**fields, **walls, torsion_modulus=2 * enclosed * t, name=name, shape="box")

    @classmethod
    def i(
        cls,
        width: float,
        depth: float,
        web: float,
        flange: float,
        radius: float = 0.0,
        *,
        name: str = "",
    ) -> Self:
        """An I or H with equal flanges; `radius` is that of the root fillets."""
        fields = _flanged("i", width, depth, web, flange, radius, outstands=2, flanges=2)
        warping = flange * width**3 * (depth - flange) ** 2 / 24
        return cls(**fields, warping_constant=warping, name=name)

    @classmethod
    def channel(
        cls,
        width: float,
        depth: float,
        web: float,
        flange: float,
        radius: float = 0.0,
        *,
        name: str = "",
    ) -> Self:
        """A channel whose flanges point along +y."""
        fields = _flanged("channel", width, depth, web, flange, radius, outstands=1, flanges=2)
        b, h = width - web / 2, depth - flange
        share = (3 * b * flange + 2 * h * web) / (6 * b * flange + h * web)
        behind_web = 3 * b**2 * flange / (6 * b * flange + h * web)
        fields["shear_centre"] = (-width / 2 + web / 2 - behind_web - fields["centroid"][0], 0.0)
        return cls(**fields, warping_constant=flange * b**3 * h**2 / 12 * share, name=name)

    @classmethod
    def tee(
        cls,
        width: float,
        depth: float,
        web: float,
        flange: float,
        radius: float = 0.0,
        *,
        name: str = "",
    ) -> Self:
        """A T with its flange on top."""
        fields = _flanged("tee", width, depth, web, flange, radius, outstands=2, flanges=1)
        fields["shear_centre"] = (0.0, (depth - flange) / 2 - fields["centroid"][1])
        return cls(**fields, name=name)

    @classmethod
    def angle(
        cls, width: float, depth: float, thickness: float, radius: float = 0.0, *, name: str = ""
    ) -> Self:
        """An L with its heel at -y, -z. Its principal axes are turned: see `principal_angle`."""
        width, depth, t = _sizes("angle", width=width, depth=depth, thickness=thickness)
        radius = validate.non_negative("Section.angle", "radius", radius)
        _require_room("angle", "thickness and radius", t + radius, "leg", min(width, depth))
        fields = fields_of([outlines.angle(width, depth, t, radius)])
        fields |= {"web": t, "flange": t, "radius": radius, "shape": "angle"}
        heel = complex(t - width, t - depth) / 2 - complex(*fields["centroid"])
        heel *= cmath.rect(1, -math.radians(fields["principal_angle"]))
        fields["shear_centre"] = (heel.real, heel.imag)
        return cls(**fields, torsion_modulus=fields["torsion_constant"] / t, name=name)

    @classmethod
    def from_outline(
        cls, outline: ArrayLike, holes: Iterable[ArrayLike] = (), *, name: str = ""
    ) -> Self:
        """Any polygon of (y, z) points, with holes, each running either way.

        An outline that is a standard shape, however it is turned, becomes that shape.
        """
        region = clean_region(outline, holes)
        fields = fields_of(region)
        for shape, sizes, turn in guesses(region):
            try:
                standard = getattr(cls, shape)(*sizes, name=name)
            except InputError:
                continue
            if fitted := fit(standard, turn, fields):
                return replace(standard, **fitted)
        return cls(**fields, name=name, shape="outline")

    @classmethod
    def _circular(cls, diameter: float, bore: float, **fields: Any) -> Self:
        area = math.pi * (diameter**2 - bore**2) / 4
        inertia = math.pi * (diameter**4 - bore**4) / 64
        plastic = (diameter**3 - bore**3) / 6
        hollow = (bore / diameter) ** 2
        # Cowper's shear coefficient (1966), with Poisson's ratio zero as for the other shapes.
        coefficient = 6 / (7 + 20 * hollow / (1 + hollow) ** 2)
        return cls(
            area,
            inertia,
            inertia,
            2 * inertia,
            **_about_both("shear_area", coefficient * area),
            **_about_both("peak_shear_area", 2 * inertia * (diameter - bore) / plastic),
            **_about_both("modulus", 2 * inertia / diameter),
            **_about_both("plastic_modulus", plastic),
            torsion_modulus=4 * inertia / diameter,
            width=diameter,
            depth=diameter,
            outline=outlines.circle(diameter),
            **fields,
        )


def _about_both(name: str, y: float, z: float | None = None) -> dict[str, Any]:
    return {f"{name}_y": y, f"{name}_z": y if z is None else z}


def _sizes(shape: str, **sizes: float) -> list[float]:
    return [validate.between(f"Section.{shape}", *size, 1e-6, 1e4) for size in sizes.items()]


def _require_room(shape: str, parts: str, needed: float, whole: str, room: float) -> None:
    if needed >= room:
        raise InputError(
            f"Section.{shape}: the {whole} of {room:g} m leaves no room for {parts} "
            f"({needed:g} m). Check the order and the units of the dimensions."
        )


def _flanged(shape: Shape, *given: float, outstands: int, flanges: int) -> dict[str, Any]:
    """The fields of an I, channel or T, from its width, depth, web, flange and radius."""
    width, depth, web, flange = _sizes(shape, **dict(zip(_DIMENSIONS, given[:4], strict=False)))
    radius = validate.non_negative(f"Section.{shape}", "radius", given[4])
    _require_room(shape, "the web and fillets", web + outstands * radius, "width", width)
    _require_room(shape, "the flanges and fillets", flanges * (flange + radius), "depth", depth)
    fields = fields_of([getattr(outlines, shape)(width, depth, web, flange, radius)])
    fields["torsion_modulus"] = fields["torsion_constant"] / max(web, flange)
    fields["rolled"] = radius > 0
    return fields | {"shape": shape, "web": web, "flange": flange, "radius": radius}
