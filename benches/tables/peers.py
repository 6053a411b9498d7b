"""Converts PubMed to Parquet with a peer of `dtd convert`, and prints the count of rows.

    python peers.py PEER INPUT OUTPUT

Each peer is imported only when it runs, so that no other pays for that.
"""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pyspark.sql import DataFrameReader


def spark_reader() -> "DataFrameReader":
    """Spark's XML source, on one thread and on the loopback interface."""
    from pyspark.sql import SparkSession

    builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
    for key in ("spark.driver.host", "spark.driver.bindAddress"):
        builder = builder.config(key, "127.0.0.1")
    return builder.getOrCreate().read.format("xml").option("rowTag", "PubmedArticle")


def spark_schema(source: Path, _output: Path) -> int:
    """Leaves the schema beside the input, for `spark` to be given, and writes no row."""
    schema = spark_reader().load(str(source)).schema
    source.with_suffix(".schema").write_text(schema.json(), encoding="utf-8")
    return 0


def spark(source: Path, output: Path) -> int:
    """All the columns."""
    import pyarrow.parquet
    from pyspark.sql.types import StructType

    schema = StructType.fromJson(json.loads(source.with_suffix(".schema").read_bytes()))
    spark_reader().schema(schema).load(str(source)).write.mode("overwrite").parquet(str(output))
    return sum(pyarrow.parquet.read_metadata(it).num_rows for it in output.glob("*.parquet"))


def pubmed_parser(source: Path, output: Path) -> int:
    """Its own columns, as they are by default."""
    import pyarrow.parquet
    from pubmed_parser import parse_medline_xml

    rows = list(parse_medline_xml(str(source)))
    pyarrow.parquet.write_table(pyarrow.Table.from_pylist(rows), output)
    return len(rows)


def xml2arrow(source: Path, output: Path) -> int:
    """The columns that `xml2arrow.yaml` selects."""
    import pyarrow.parquet
    from xml2arrow import XmlToArrowParser

    batch = XmlToArrowParser(Path(__file__).with_name("xml2arrow.yaml")).parse(source)["articles"]
    pyarrow.parquet.write_table(pyarrow.Table.from_batches([batch]), output)
    return len(batch)


if __name__ == "__main__":
    peers = {peer.__name__: peer for peer in (spark_schema, spark, pubmed_parser, xml2arrow)}
    print(peers[sys.argv[1]](Path(sys.argv[2]), Path(sys.argv[3])), "rows")
