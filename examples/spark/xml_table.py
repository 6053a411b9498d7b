"""Spreads XML files over Spark's executors, converts each with `dtd convert`, and gives a DataFrame.

The documents, the DTD and the output folder must be at the same paths on every executor.

    python xml_table.py DTD RECORD OUTPUT_FOLDER FILE...
"""

import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from pyspark import SparkFiles
from pyspark.sql import DataFrame, SparkSession


def xml_table(
    spark: SparkSession, command: Path, flags: Sequence[str], files: Sequence[Path], folder: Path
) -> DataFrame:
    """Converts `files` into `folder`. `command` is a `dtd` that the executors can run."""
    spark.sparkContext.addFile(str(command))
    arguments = ["convert", *flags, "--to=parquet", "--jobs=1", f"--output={folder.resolve()}/"]

    def convert(file: Path) -> str:
        run = subprocess.run(
            [SparkFiles.get(command.name), *arguments, file],
            capture_output=True,
            text=True,
            check=False,
        )
        # Status 1 means that bad records were skipped, and that the rest were written.
        if run.returncode not in (0, 1):
            raise RuntimeError(run.stderr)
        return run.stderr if run.returncode else ""

    tasks = spark.sparkContext.parallelize([file.resolve() for file in files], len(files))
    sys.stderr.writelines(tasks.map(convert).collect())
    return spark.read.parquet(str(folder))


def main(dtd: str, record: str, folder: str, *files: str) -> None:
    """Prints how many rows there are, and the first few."""
    command = shutil.which("dtd") or sys.exit("`dtd` is not on the PATH")
    spark = SparkSession.builder.appName("xml_table").getOrCreate()
    flags = [f"--dtd={Path(dtd).resolve()}", f"--record={record}"]
    table = xml_table(spark, Path(command), flags, [Path(file) for file in files], Path(folder))
    print(table.count(), "rows")
    table.show(5)


if __name__ == "__main__":
    main(*sys.argv[1:])
