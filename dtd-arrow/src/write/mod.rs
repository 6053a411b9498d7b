//! Batches as files.

mod cell;
mod csv;

use std::fmt;
use std::io::{self, Write};

use arrow_array::{Array, RecordBatch, StructArray};
use arrow_ipc::writer::FileWriter;
use dtd_xml::Error;
use parquet::arrow::ArrowWriter;
use parquet::basic::Compression;
use parquet::file::properties::{EnabledStatistics, WriterProperties};

pub use self::csv::CsvOptions;
use crate::Table;
use cell::Cell;

/// A row group is held in memory until its batches have taken this many bytes.
const ROW_GROUP_SIZE: usize = 32 << 20;

/// Writes the batches of a [`Table`] in one format. The output is whole only after
/// [`finish`](Self::finish).
pub struct Writer<W> {
    out: W,
    encoder: Encoder,
}

/// Each writes to a buffer, so that the output need not be `Send`.
enum Encoder {
    /// With the size of the open row group.
    Parquet(Box<ArrowWriter<Vec<u8>>>, usize),
    Arrow(Box<FileWriter<Vec<u8>>>),
    JsonLines(Vec<u8>),
    Csv(CsvOptions, Vec<u8>),
}

type Failure = Box<dyn std::error::Error + Send + Sync>;

impl<W: Write> Writer<W> {
    /// Parquet, compressed with Snappy.
    pub fn parquet(out: W, table: &Table) -> Result<Self, Error> {
        // An index of the pages would stay in memory until the end.
        let properties = (WriterProperties::builder().set_compression(Compression::SNAPPY))
            .set_statistics_enabled(EnabledStatistics::Chunk)
            .set_offset_index_disabled(true);
        let writer = ArrowWriter::try_new(Vec::new(), table.schema(), Some(properties.build()));
        Ok(Self { out, encoder: Encoder::Parquet(Box::new(writer.map_err(cannot_encode)?), 0) })
    }

    /// Arrow's IPC file format.
    pub fn arrow(out: W, table: &Table) -> Result<Self, Error> {
        let writer = FileWriter::try_new(Vec::new(), &table.schema()).map_err(cannot_encode)?;
        Ok(Self { out, encoder: Encoder::Arrow(Box::new(writer)) })
    }

    /// One JSON object a line. An object always has all its keys.
    pub fn json_lines(out: W) -> Self {
        Self { out, encoder: Encoder::JsonLines(Vec::new()) }
    }

    /// CSV with a header. The table must have no struct: see [`TableOptions::flat`](crate::TableOptions::flat).
    pub fn csv(out: W, table: &Table, options: CsvOptions) -> Result<Self, Error> {
        options.check(table)?;
        let mut header = Vec::new();
        options.write_header(&table.schema(), &mut header).map_err(cannot_encode)?;
        Ok(Self { out, encoder: Encoder::Csv(options, header) })
    }

    /// Adds the rows of a `batch` of that table.
    pub fn write(&mut self, batch: &RecordBatch) -> Result<(), Error> {
        let bytes = self.encoder.encode(batch).map_err(cannot_encode)?;
        self.out.write_all(&std::mem::take(bytes)).map_err(cannot_write)
    }

    /// Writes what is left, and gives the output back.
    pub fn finish(mut self) -> Result<W, Error> {
        let bytes = self.encoder.finish().map_err(cannot_encode)?;
        self.out.write_all(&bytes).and_then(|()| self.out.flush()).map_err(cannot_write)?;
        Ok(self.out)
    }
}

impl Encoder {
    /// Gives the bytes that are ready.
    fn encode(&mut self, batch: &RecordBatch) -> Result<&mut Vec<u8>, Failure> {
        Ok(match self {
            Self::Parquet(writer, size) => {
                writer.write(batch)?;
                for column in batch.columns() {
                    *size += column.to_data().get_slice_memory_size()?;
                }
                if *size >= ROW_GROUP_SIZE {
                    *size = 0;
                    writer.flush()?;
                }
                writer.inner_mut()
            }
            Self::Arrow(writer) => {
                writer.write(batch)?;
                writer.get_mut()
            }
            Self::JsonLines(bytes) => {
                let rows = StructArray::from(batch.clone());
                for row in 0..rows.len() {
                    serde_json::to_writer(&mut *bytes, &Cell::new(&rows, row))?;
                    bytes.push(b'\n');
                }
                bytes
            }
            Self::Csv(options, bytes) => {
                options.write_rows(batch, bytes)?;
                bytes
            }
        })
    }

    fn finish(self) -> Result<Vec<u8>, Failure> {
        Ok(match self {
            Self::Parquet(writer, _) => writer.into_inner()?,
            Self::Arrow(writer) => writer.into_inner()?,
            Self::JsonLines(bytes) | Self::Csv(_, bytes) => bytes,
        })
    }
}

fn cannot_encode(cause: impl Into<Failure>) -> Error {
    Error::io("encode the table", io::Error::other(cause))
}

fn cannot_write(cause: io::Error) -> Error {
    Error::io("write the output", cause)
}

impl<W> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").finish_non_exhaustive()
    }
}
