"""Reads documents with Python's own parser, and runs the command."""

import csv
import os
import re
import subprocess
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

DATA = Path(os.environ["DTD_TEST_DATA"])
CORPUS = DATA / "corpus"
COMMAND = Path(os.environ["DTD_COMMAND"])


def valid_documents(family=None):
    with open(CORPUS / "manifest.tsv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["verdict"] == "valid"]
    rows = [row for row in rows if family in (None, row["family"])]
    assert rows
    return rows


def convert(*arguments):
    run = subprocess.run(
        [COMMAND, "convert", *arguments], capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, run.stderr
    return run.stdout


def dtd_flags(row):
    catalog = [] if row["catalog"] == "-" else [f"--catalog={CORPUS / row['catalog']}"]
    return [f"--dtd={CORPUS / row['dtd']}", f"--allow-files={CORPUS / row['family']}", *catalog]


def read(document, dtd):
    """The root, with only the attributes that differ from their defaults."""
    builder, defaults, subsets = TreeBuilder(), {}, [None]

    def start(name, attributes):
        builder.start(name, {k: v for k, v in attributes.items() if defaults.get((name, k)) != v})

    def follow_entities(parser):
        def entity(context, base, system, _public):
            path = dtd if system in subsets else locate(Path(base), system, dtd)
            inner = parser.ExternalEntityParserCreate(context)
            inner.SetBase(str(path))
            follow_entities(inner)
            return inner.Parse(path.read_bytes(), True)

        parser.ExternalEntityRefHandler = entity

    parser = expat.ParserCreate()
    parser.SetBase(str(document))
    parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
    parser.UseForeignDTD(True)
    parser.StartDoctypeDeclHandler = lambda _name, system, *_: subsets.append(system)
    parser.AttlistDeclHandler = lambda e, a, _type, value, _: defaults.setdefault((e, a), value)
    parser.StartElementHandler, parser.EndElementHandler = start, builder.end
    parser.CharacterDataHandler = builder.data
    follow_entities(parser)
    parser.Parse(document.read_bytes(), True)
    return builder.close()


def locate(base, system, dtd):
    """A module that is named by a URL is among the DTD's files."""
    beside = base.parent / system
    if beside.exists():
        return beside
    folder = [parent for parent in dtd.parents if parent.name == "dtd"][-1]
    return next(folder.rglob(re.split("[/:]", system)[-1]))


def fragment(xml):
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    parser.Parse(f"<fragment>{xml}</fragment>", True)
    return builder.close()


def squeezed(element_or_text):
    """All the text, without white space."""
    is_element = isinstance(element_or_text, Element)
    return "".join("".join(element_or_text.itertext() if is_element else element_or_text).split())


def words(element):
    return " ".join(filter(None, re.split("[ \t\r\n]", "".join(element.itertext()))))
