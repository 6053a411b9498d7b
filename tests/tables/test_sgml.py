"""Holds `dtd convert --to xml` to xmllint, and its elements to OpenSP's."""

import csv
import gzip
import subprocess
from xml.etree import ElementTree

import pytest
from reference import DATA, convert

SGML = DATA / "sgml"
with open(SGML / "manifest.tsv", encoding="utf-8") as manifest:
    VALID = [row for row in csv.reader(manifest, delimiter="\t") if row[6] == "valid"]
assert len(VALID) == 57


@pytest.mark.parametrize("row", VALID, ids=lambda row: row[4])
def test_sgml_becomes_well_formed_xml(row):
    family, dtd, declaration, catalog, document, encoding, _, answer, *_ = row
    xml = convert(
        f"--declaration={SGML / declaration}",
        f"--catalog={SGML / catalog}",
        f"--dtd={SGML / dtd}" if family == "ofx" else f"--encoding={encoding}",
        "--to=xml",
        SGML / document,
    ).encode()
    subprocess.run(["xmllint", "--noout", "-"], input=xml, check=True)
    with (gzip.open if answer.endswith(".gz") else open)(SGML / answer, "rb") as esis:
        expected = [line[1:].strip().decode().upper() for line in esis if line.startswith(b"(")]
    assert [element.tag.upper() for element in ElementTree.fromstring(xml).iter()] == expected
