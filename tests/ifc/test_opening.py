"""The same model however it was saved, and one line of cause for what is not a model."""

import io
import zipfile

import pytest

import statique as st
from statique.ifc.reading import opening
from support.ifc_files import loaded_beam

NAME = "Träger 梁"
ESCAPED = r"Tr\X2\00E4\X0\ger \X2\6881\X0\ "[:-1]


@pytest.fixture(scope="module")
def text():
    found = loaded_beam().file.to_string()
    assert ESCAPED in found
    return found


def zipped(*entries):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries:
            archive.writestr(name, content)
    return buffer.getvalue()


def check(folder, data, name="model.ifc"):
    (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return st.check_ifc(folder / name)


def added(text, lines):
    return text.replace("DATA;", "DATA;\n" + "\n".join(lines), 1)


SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines and a comment": lambda text: f"\n\n/* it's mine */\n{text}\n\x1a",
    "unescaped": lambda text: text.replace(ESCAPED, NAME),
    "interim schema": lambda text: text.replace("'IFC4'", "'IFC4X1'"),
    "no description": lambda text: text.replace("FILE_DESCRIPTION((", "FILE_DESCRIPTION($,("),
    "zip": lambda text: zipped(("a/MODEL.IFC", text.encode("utf-8-sig")), ("__MACOSX/._M.ifc", "")),
}


@pytest.mark.parametrize("how", SAVED)
def test_however_it_was_saved(how, text, tmp_path):
    result = check(tmp_path, SAVED[how](text), "Brücke 桥.IFC")
    assert (result.verdict, result.elements[0].name) == ("pass", NAME)
    assert result.case("Live").total[2] == pytest.approx(60e3)
    assert any("IFC4X1" in line for line in result.assumptions) == (how == "interim schema")


def test_a_code_page_is_a_listed_guess(text, tmp_path):
    result = check(tmp_path, text.replace(ESCAPED, "Träger").encode("cp1252"))
    assert result.elements[0].name == "Träger"
    assert "Windows-1252" in result.assumptions[0]


def chain(count):
    yield "#9000=IFCLOCALPLACEMENT($,#4);"
    yield from (f"#{9001 + n}=IFCLOCALPLACEMENT(#{9000 + n},#4);" for n in range(count))


REFUSED = {
    "empty": lambda text: " \n",
    "truncated": lambda text: text[: len(text) // 2],
    "quotation mark": lambda text: text.replace("'Test'", "'Test") + "'",
    "not an IFC file": lambda text: bytes(range(256)),
    "not as XML": lambda text: "<?xml version='1.0'?><ifcXML/>",
    "schema 'AUTOMOTIVE_DESIGN'": lambda text: text.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'"),
    "no entity": lambda text: text[: text.index("#1=")] + "ENDSEC;END-ISO-10303-21;",
    "archive is truncated": lambda text: zipped(("a.ifc", text))[:-30],
    "holds 2 .ifc": lambda text: zipped(("a.ifc", text), ("b.ifc", text)),
    "FILE_NAME do not match": lambda text: text.replace("FILE_NAME(", "FILE_NAME(("),
    "brackets": lambda text: added(text, ["#9000=IFCDIRECTION" + "(" * 40 + ")" * 40 + ";"]),
    "refer to themselves": lambda text: added(text, ["#9000=IFCLOCALPLACEMENT(#9000,#4);"]),
    "1000 deep": lambda text: added(text, chain(1100)),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_file_and_the_cause(cause, text, tmp_path):
    with pytest.raises(st.InputError, match=f"model.ifc: .*{cause}"):
        check(tmp_path, REFUSED[cause](text))


def test_deep_but_lawful_nesting_is_read(text, tmp_path):
    assert check(tmp_path, added(text, chain(900))).verdict == "pass"


def test_size_limits(text, tmp_path, monkeypatch):
    with open(tmp_path / "huge.ifc", "wb") as sparse:
        sparse.truncate(opening.MAX_BYTES + 1)
    with pytest.raises(st.InputError, match="larger than the limit of 1,000 MB"):
        st.check_ifc(tmp_path / "huge.ifc")
    monkeypatch.setattr(opening, "MAX_BYTES", len(text) - 1)
    with pytest.raises(st.InputError, match="unzips to"):
        check(tmp_path, zipped(("a.ifc", text)))


@pytest.mark.parametrize("path", ["absent.ifc", "."])
def test_what_is_no_file(path, tmp_path):
    with pytest.raises(st.InputError, match=r"cannot be read|not an ordinary file"):
        st.check_ifc(tmp_path / path)


@pytest.mark.parametrize("lost", ["IFCRELCONNECTSSTRUCTURALACTIVITY", "IFCSTRUCTURALCURVEACTION"])
def test_a_load_that_the_parser_drops_cannot_give_a_pass(lost, tmp_path):
    builder = loaded_beam(1e3)
    builder.line_load(
        builder.case("Crane"), builder.file.by_type("IfcStructuralMember")[0], (0, 0, -1e6)
    )
    before, _, after = builder.file.to_string().rpartition(f"={lost}")
    result = check(tmp_path, f"{before}={lost}X{after}")
    assert result.verdict == result.elements[0].verdict == "unchecked"
    assert "damaged" in result.reason
