import pytest


@pytest.fixture
def doc():
    from support.freecad import FreeCAD, close_documents

    document = FreeCAD.newDocument("Test")
    yield document
    close_documents()
