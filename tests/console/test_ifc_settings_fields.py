"""A field of zero means "not given", yet a zero in a settings file is given."""

from types import SimpleNamespace

import pytest

import statique as st
from support.freecad import FreeCAD  # noqa: F401


@pytest.mark.parametrize("friction", [None, 0, 15])
def test_the_wall_friction_survives_the_fields(friction):
    from statique_freecad.objects.ifc_settings import fields_of, settings_of

    soil = {"unit_weight": 18e3, "friction_angle": 30, "wall_friction": friction}
    settings = st.IfcSettings(soil=soil, ground_in_front=True, continuous_slabs=False)
    assert settings_of(SimpleNamespace(**fields_of(settings))) == settings
