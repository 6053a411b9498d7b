//! Whatever a document holds, in the modes that the first byte picks, its batches must be sound. Read
//! strictly, it must have a problem exactly if the validator finds one.
#![no_main]

use std::sync::LazyLock;

use dtd_arrow::{Table, TableOptions, ValueType, Writer};
use dtd_xml::{Loader, Validator};

const MODES: u8 = 32;

fn reader(modes: u8) -> Validator {
    let dtd = Loader::new().load_str(include_str!("../../tests/fixtures/tables.dtd")).unwrap();
    let [lenient, recover, concatenated] = [0, 1, 2].map(|bit| modes >> bit & 1 == 1);
    Validator::new().dtd(dtd).lenient(lenient).recover(recover).concatenated(concatenated)
}

fn table(modes: u8) -> Table {
    let papers = TableOptions::new().record("paper");
    let options = match modes >> 3 {
        0 => papers.record("map"),
        1 => TableOptions::new().record("archive").entity_codes(true),
        2 => papers.record("part").markup("title"),
        _ => (papers.select("//part").select("//@n").select("//i").select("year").select("."))
            .value_type("year", ValueType::Date),
    };
    options.build(reader(modes)).unwrap()
}

static TABLES: LazyLock<Vec<Table>> = LazyLock::new(|| (0..MODES).map(table).collect());
static STRICT: LazyLock<Validator> = LazyLock::new(|| reader(0));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((modes, xml)) = bytes.split_first().map(|(modes, xml)| (modes % MODES, xml)) else {
        return;
    };
    let (mut is_valid, mut writer) = (true, Writer::json_lines(std::io::sink()));
    let mut batches = TABLES[usize::from(modes)].read(xml, None).on_problem(|_| is_valid = false);
    let is_read = batches.all(|batch| {
        let Ok(batch) = batch else { return false };
        batch.columns().iter().for_each(|column| column.to_data().validate_full().unwrap());
        writer.write(&batch).unwrap();
        true
    });
    drop(batches);
    if modes == 0 {
        assert_eq!(is_read && is_valid, STRICT.validate_reader(xml, None).is_valid());
    }
});
