"""Vaults: one that passes, and one that cannot stand."""

from typing import Any

from statique_freecad.examples import Example
from statique_freecad.objects.vault import add_vault
from statique_freecad.resources import tr
from statique_freecad.sketching import add_arch, upright_sketch

SANDSTONE = {"UnitWeight": "22 kN/m^3", "Strength": "2 MPa", "Friction": 0.6}


def _segmental(document: Any) -> None:
    sketch = upright_sketch(document, "Intrados")
    add_arch(sketch, span=10, rise=2.5)
    add_vault(
        sketch,
        Thickness="0.8 m",
        Voussoirs=24,
        FillDepth="0.4 m",
        FillUnitWeight="18 kN/m^3",
        Width="1 m",
        Load="40 kN",
        LoadPosition="-2.5 m",
        **SANDSTONE,
    )


def _thin_semicircle(document: Any) -> None:
    sketch = upright_sketch(document, "Intrados")
    add_arch(sketch, span=6, rise=3)
    add_vault(sketch, Thickness="0.2 m", Voussoirs=30, **SANDSTONE)


EXAMPLES = (
    Example("Vault", tr("Vault with fill and a load"), "vault", _segmental),
    Example("ThinVault", tr("Vault too thin to stand"), "vault", _thin_semicircle),
)
