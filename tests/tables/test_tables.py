"""Holds `dtd convert` to Python's reading of real files, through DuckDB and pyarrow."""

import csv
import gzip
import hashlib
import io
import json
import os
import shlex
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import duckdb
import pyarrow.ipc
import pyarrow.parquet
import pytest
from reference import (
    COMMAND,
    CORPUS,
    DATA,
    convert,
    dtd_flags,
    fragment,
    read,
    squeezed,
    valid_documents,
    words,
)

PROJECT = Path(__file__).parents[2]
PUBMED = CORPUS / "pubmed/dtd/pubmed_250101.dtd"
DBLP_KINDS = (
    "article,inproceedings,proceedings,book,incollection,phdthesis,mastersthesis,www,person,data"
)


def rows_of(path):
    return pyarrow.parquet.read_table(path).to_pylist()


def root_of(row):
    return read(CORPUS / row["document"], CORPUS / row["dtd"])


def assert_same_text(found, element):
    """A formula's parts are set apart by spaces that the document does not have."""
    if any(inner.tag.startswith("mml:") for inner in element.iter()):
        assert squeezed(found) == squeezed(element)
    else:
        assert found == words(element)


def test_every_pubmed_record_has_its_title_abstract_authors_and_terms(tmp_path):
    documents = valid_documents("pubmed")
    files = [CORPUS / row["document"] for row in documents]
    convert(f"--dtd={PUBMED}", "--record=PubmedArticle", "--to=parquet", f"-o{tmp_path}", *files)
    outputs = [tmp_path / f"{file.stem}.parquet" for file in files]
    first, *others = map(pyarrow.parquet.read_schema, outputs)
    assert all(other == first for other in others)

    query = """select m.PMID.text, m.Article.ArticleTitle.text, m.Article.Abstract.AbstractText,
        m.Article.AuthorList.Author, m.MeshHeadingList.MeshHeading
        from (select MedlineCitation as m from read_parquet(?))"""
    count = 0
    for row, output in zip(documents, outputs, strict=True):
        citations = root_of(row).findall("PubmedArticle/MedlineCitation")
        found = duckdb.execute(query, [str(output)]).fetchall()
        for citation, (pmid, title, parts, authors, terms) in zip(citations, found, strict=True):
            count += 1
            assert pmid == citation.findtext("PMID")
            assert_same_text(title, citation.find("Article/ArticleTitle"))
            expected = citation.findall("Article/Abstract/AbstractText")
            for part, element in zip(parts or [], expected, strict=True):
                assert part["Label"] == element.get("Label")
                assert_same_text(part["text"], element)
            assert [(it["LastName"], it["ForeName"]) for it in authors or []] == [
                (it.findtext("LastName"), it.findtext("ForeName"))
                for it in citation.findall("Article/AuthorList/Author")
            ]
            assert [
                [
                    (name["UI"], name["text"])
                    for name in [it["DescriptorName"], *it["QualifierName"]]
                ]
                for it in terms or []
            ] == [
                [(name.get("UI"), name.text) for name in it]
                for it in citation.findall("MeshHeadingList/MeshHeading")
            ]
    assert count > 1000


def test_the_manuals_three_commands_give_an_answer(tmp_path, monkeypatch):
    page = (PROJECT / "docs/tables.md").read_text(encoding="utf-8")
    *commands, query = map(shlex.split, page.split("```sh\n")[1].split("\n```")[0].splitlines())
    document = CORPUS / "pubmed/docs/pubmedsample18n0001.xml"
    for file in PUBMED.parent.iterdir():
        (tmp_path / file.name).symlink_to(file)
    (tmp_path / commands[-1][-1]).write_bytes(gzip.compress(document.read_bytes()))
    monkeypatch.chdir(tmp_path)
    for command in commands:
        convert(*command[2:])
    journals = Counter(it.text for it in read(document, PUBMED).iterfind(".//Journal/Title"))
    answer = duckdb.execute(query[-1]).fetchall()
    assert [count for _, count in answer] == [count for _, count in journals.most_common(5)]
    assert all(journals[title] == count for title, count in answer)


def test_deleted_citations_can_be_had_too(tmp_path):
    text = (CORPUS / "pubmed/docs/biopython-pubmed1.xml").read_text(encoding="utf-8")
    deleted = '<PMID Version="1">7</PMID><PMID Version="2">8</PMID>'
    update, output = tmp_path / "update.xml.gz", tmp_path / "update.parquet"
    end = "</PubmedArticleSet>"
    text = text.replace(end, f"<DeleteCitation>{deleted}</DeleteCitation>{end}")
    update.write_bytes(gzip.compress(text.encode()))
    kinds = "--record=PubmedArticle,DeleteCitation"
    convert(f"--dtd={PUBMED}", kinds, "--type=//PMID=int", f"-o{output}", update)
    query = "select unnest(PMID).text from read_parquet(?) where element = 'DeleteCitation'"
    assert duckdb.execute(query, [str(output)]).fetchall() == [(7,), (8,)]


@pytest.mark.parametrize("row", valid_documents("dblp"), ids=lambda row: row["document"])
def test_dblp_has_all_its_kinds_of_record(row, tmp_path):
    flags = [*dtd_flags(row), f"--record={DBLP_KINDS}", "--type=year=int"]
    convert(*flags, f"-o{tmp_path}/dblp.parquet", CORPUS / row["document"])
    query = """select element, key, [it.text for it in author], [it.text for it in title],
        [it.text for it in year] from read_parquet(?)"""
    assert duckdb.execute(query, [f"{tmp_path}/dblp.parquet"]).fetchall() == [
        (
            record.tag,
            record.get("key"),
            [author.text or "" for author in record.findall("author")],
            [words(title) for title in record.findall("title")],
            [int(year.text) for year in record.findall("year")],
        )
        for record in root_of(row)
    ]


def test_jmdict_gives_entity_codes_under_its_own_doctype(tmp_path):
    document = CORPUS / "jmdict/docs/jmdict-sample.xml"
    flags = ["--record=entry", "--select=ent_seq", "--select=//pos", "--entity-codes"]
    convert(*flags, f"-o{tmp_path}/words.arrow", document)
    body = document.read_text(encoding="utf-8").split("]>", 1)[1]
    root = ElementTree.fromstring(body.replace("&", "&amp;"))
    assert pyarrow.ipc.open_file(tmp_path / "words.arrow").read_all().to_pylist() == [
        {"ent_seq": it.findtext("ent_seq"), "pos": [pos.text[1:-1] for pos in it.iter("pos")]}
        for it in root
    ]


def test_jats_gives_a_row_an_article_in_every_format(tmp_path):
    documents = [row for row in valid_documents("jats") if "archivearticle" in row["dtd"]]
    title = "front/article-meta/title-group/article-title"
    flags = [*dtd_flags(documents[0]), "--record=article", f"--select=title={title}"]
    flags += ["--select=kind=@article-type", "--select=cited=back//ref/@id"]
    flags += [CORPUS / row["document"] for row in documents]
    expected = [
        {
            "title": words(root.find(title)),
            "kind": root.get("article-type"),
            "cited": [it.get("id") for it in root.findall("back//ref[@id]")],
        }
        for root in map(root_of, documents)
    ]
    convert(*flags, f"-o{tmp_path}/articles.parquet")
    assert rows_of(tmp_path / "articles.parquet") == expected
    assert [json.loads(it) for it in convert(*flags, "--to=jsonl").splitlines()] == expected
    assert list(csv.DictReader(io.StringIO(convert(*flags, "--to=csv")))) == [
        {**row, "cited": "|".join(row["cited"])} for row in expected
    ]


def test_concatenated_patents_give_a_row_each(tmp_path):
    with open(DATA / "drift/manifest.tsv", encoding="utf-8") as file:
        rows = [it for it in csv.DictReader(file, delimiter="\t") if it["family"] == "uspto-grant"]
    dtd = DATA / "drift" / rows[0]["dtd"]
    files = [DATA / "drift" / it["document"] for it in rows if it["read_at_278229f"] == "strict"]
    (tmp_path / "week.xml").write_bytes(b"".join(file.read_bytes() for file in files))
    flags = [f"--dtd={dtd}", "--concatenated", "--record=us-patent-grant", "--type=@date-publ=date"]
    convert(*flags, f"-o{tmp_path}/week.parquet", tmp_path / "week.xml")
    query = """select strftime("date-publ", '%Y%m%d'), len(claims.claim),
        "us-bibliographic-data-grant"."invention-title".text from read_parquet(?)"""
    assert len(files) > 1
    assert duckdb.execute(query, [f"{tmp_path}/week.parquet"]).fetchall() == [
        (it.get("date-publ"), len(it.find("claims")), words(it.find("*/invention-title")))
        for it in (ElementTree.parse(file).getroot() for file in files)
    ]


def pieces(element):
    """Each attribute's value and each run of text."""
    values = [value for inner in element.iter() for value in inner.attrib.values()]
    return [squeezed(piece) for piece in [*values, *element.itertext()]]


def values_in(value, name, inner_xml):
    if isinstance(value, dict):
        joint = "." if name else ""
        return [it for k, v in value.items() for it in values_in(v, name + joint + k, inner_xml)]
    if isinstance(value, list):
        return [it for item in value for it in values_in(item, name + "[]", inner_xml)]
    if not isinstance(value, str) or name == "other_attributes[].path":
        return []
    return pieces(fragment(value)) if name in inner_xml else [squeezed(value)]


@pytest.mark.parametrize("row", valid_documents(), ids=lambda row: row["document"])
def test_no_text_or_attribute_is_missing(row, tmp_path):
    root = root_of(row)
    records = list(root) if row["family"] in ("pubmed", "dblp", "jmdict", "xmltv") else [root]
    flags = [*dtd_flags(row), *sorted({f"--record={record.tag}" for record in records})]
    columns = convert(*flags, "--schema").splitlines()
    assert len(columns) <= 1000
    inner_xml = {column.split()[1] for column in columns if "(inner XML" in column}
    convert(*flags, f"-o{tmp_path}/all.parquet", CORPUS / row["document"])
    for record, found in zip(records, rows_of(tmp_path / "all.parquet"), strict=True):
        expected, values = pieces(record), values_in(found, "", inner_xml)
        whole = "\n".join(values)
        assert [piece for piece in set(expected) - set(values) if piece not in whole] == []
        assert Counter("".join(expected)) - Counter(whole) == Counter()


@pytest.mark.parametrize(
    ("dtd", "records", "golden"),
    [
        (PUBMED, "PubmedArticle,PubmedBookArticle,DeleteCitation", "b7274474959773d6"),
        (CORPUS / "dblp/dtd/dblp.dtd", DBLP_KINDS, "8296b41201b1ede9"),
        (CORPUS / "jats/dtd/JATS-archivearticle1-3-mathml3.dtd", "article", "da188013cfcd0bda"),
        (CORPUS / "docbook/dtd/docbookx.dtd", "book", "d8ea3f96d3b80ce2"),
    ],
)
def test_real_schemas_are_as_they_were_stored(dtd, records, golden):
    """They are other people's names, so only a digest is kept."""
    lines = convert(f"--dtd={dtd}", f"--record={records}", "--schema").splitlines()
    columns = [(*line.split()[:2], "(inner XML" in line) for line in lines]
    assert hashlib.sha256(json.dumps(columns).encode()).hexdigest()[:16] == golden


def test_the_spark_example_gives_a_row_for_each_record(tmp_path):
    documents = [row for row in valid_documents("pubmed") if "biopython" in row["document"]]
    example = PROJECT / "examples/spark/xml_table.py"
    files = [CORPUS / row["document"] for row in documents]
    local = {
        "PATH": f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}",
        "PYSPARK_PYTHON": sys.executable,
        "PYSPARK_SUBMIT_ARGS": "--master local[2] --conf spark.ui.enabled=false pyspark-shell",
        "SPARK_LOCAL_IP": "127.0.0.1",
    }
    output = subprocess.check_output(
        [sys.executable, example, PUBMED, "PubmedArticle", tmp_path / "tables", *files],
        env=os.environ | local,
        cwd=tmp_path,
        text=True,
    )
    count = sum(len(root_of(row).findall("PubmedArticle")) for row in documents)
    assert output.startswith(f"{count} rows\n")
