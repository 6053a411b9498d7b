//! `dtd convert`.

use std::fs::{self, File};
use std::io::Write;

use flate2::write::GzEncoder;
use parquet::arrow::arrow_reader::ParquetRecordBatchReader;

use super::{Folder, run};

const ITEMS: &str = "convert --dtd list.dtd --record item";

fn list(items: &[&str]) -> String {
    let items = String::from_iter(items.iter().map(|text| format!("<item>{text}</item>\n")));
    format!("<!DOCTYPE list SYSTEM 'list.dtd'><list>\n{items}</list>")
}

fn gzip(text: &str) -> Vec<u8> {
    let mut packed = GzEncoder::new(Vec::new(), Default::default());
    packed.write_all(text.as_bytes()).unwrap();
    packed.finish().unwrap()
}

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

fn names_in(folder: &Folder, name: &str) -> Vec<String> {
    let entries = fs::read_dir(folder.path(name)).unwrap();
    let mut names =
        Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn many_files_give_one_table_in_order_on_any_number_of_threads() {
    let folder = Folder::new();
    let names = Vec::from_iter((0..9).map(|number| format!("{number}.xml")));
    for (number, name) in names.iter().enumerate() {
        folder.write(name, gzip(&list(&[&number.to_string(), "-"])));
    }
    let expected = String::from_iter((0..9).map(|number| format!("{number}\n'-\n")));
    for jobs in [1, 2, 4, 30] {
        let run = folder.run(&format!(
            "convert --record item --select . --to csv -j{jobs} {}",
            names.join(" ")
        ));
        assert_eq!((run.status, run.out), (0, format!("text\n{expected}")));
        assert_eq!(run.err, "18 rows from 9 files, 0 records skipped\n");
    }
}

#[test]
fn standard_input_can_bring_its_own_dtd_and_binary_output_is_untouched() {
    let folder = Folder::new();
    folder.write("a.xml", gzip(&list(&["x"; 5000])));
    let [parquet, arrow] = ["parquet", "arrow"].map(|format| {
        let mut command = folder.command(&format!("convert --record item --to {format} -"));
        command.stdin(File::open(folder.path("a.xml")).unwrap());
        assert_eq!(run(command.stdout(File::create(folder.path(format)).unwrap())).status, 0);
        File::open(folder.path(format)).unwrap()
    });
    let parquet =
        ParquetRecordBatchReader::try_new(parquet, 9000).unwrap().next().unwrap().unwrap();
    let arrow =
        arrow_ipc::reader::FileReader::try_new(arrow, None).unwrap().next().unwrap().unwrap();
    assert_eq!((parquet.num_rows(), parquet.columns()), (5000, arrow.columns()));
}

#[test]
fn a_bad_record_is_reported_and_skipped() {
    let folder = Folder::new();
    folder.write("a.xml", list(&["1", "<b/>", "two", "4", "five"]));
    let run = folder.run(&format!("{ITEMS} --type .=int --max-errors 2 -o a.jsonl a.xml"));
    assert_eq!(run.status, 1);
    assert!(
        run.err.contains("a.xml:3:7") && run.err.contains(r#""two", expected an int"#),
        "{}",
        run.err
    );
    assert!(
        run.err
            .ends_with("\n2 rows from 1 file, 3 records skipped (1 not shown; see --max-errors)\n")
    );
    let row = |text| format!("{{\"size\":\"s\",\"count\":null,\"text\":{text}}}\n");
    assert_eq!(read(&folder, "a.jsonl"), row(1) + &row(4));

    let run = folder.run(&format!("{ITEMS} --type .=int --lenient --to jsonl a.xml"));
    assert_eq!(run.status, 0);
    assert!(
        run.err.ends_with("5 rows from 1 file, 0 records skipped, 4 warnings\n"),
        "{}",
        run.err
    );
}

#[test]
fn a_failed_run_leaves_no_file_and_replaces_none() {
    let folder = Folder::new();
    let packed = gzip(&list(&["x"; 5000]));
    folder.write("cut.xml.gz", &packed[..packed.len() - 9]);
    folder.write("old.csv", "old");
    let before = names_in(&folder, "");
    for (files, status) in
        [("good.xml broken.xml", 3), ("good.xml missing.xml", 2), ("cut.xml.gz", 2)]
    {
        for output in ["new.parquet", "old.csv"] {
            let run = folder.run(&format!("{ITEMS} -o {output} {files}"));
            assert_eq!(run.status, status, "{}", run.err);
            assert!(run.err.ends_with("0 rows from 0 files, 0 records skipped; 1 output failed\n"));
        }
    }
    assert_eq!((names_in(&folder, ""), read(&folder, "old.csv")), (before, "old".into()));
}

#[test]
fn no_input_and_no_other_output_is_overwritten() {
    let folder = Folder::new();
    fs::create_dir(folder.path("other")).unwrap();
    for name in ["other/good.xml", "Good.xml.gz", "named.csv"] {
        folder.write(name, list(&["x"]));
    }
    assert_eq!(folder.run(&format!("{ITEMS} --to csv -o out/ good.xml")).status, 0);
    for (arguments, expected) in [
        ("-o other/../good.xml good.xml", "is one of the inputs"),
        ("-o new/../good.xml good.xml", "is one of the inputs"),
        ("-o list.dtd good.xml", "is one of the inputs"),
        ("-o . named.csv", "is one of the inputs"),
        ("-o new/ good.xml other/good.xml", "would both be written to new/good.csv"),
        ("-o new/ good.xml Good.xml.gz", "would both be written"),
        ("-o out other/good.xml", "would both be written to out/good.csv"),
        ("-o out/ -", "has no name"),
    ] {
        let run = folder.run(&format!("{ITEMS} --to csv {arguments}"));
        assert!(run.status == 2 && run.err.contains(expected), "{arguments}: {}", run.err);
    }
    assert!(!folder.path("new").exists());
}

#[test]
fn a_folder_goes_on_from_an_earlier_run() {
    let folder = Folder::new();
    folder.write("a.xml.gz", gzip(&list(&["a", "<b/>"])));
    folder.write("part.2", list(&["b"]));
    let convert = |more: &str| {
        let run = folder.run(&format!("{ITEMS} --to csv -o out a.xml.gz broken.xml part.2{more}"));
        (run.status, run.err.lines().last().unwrap().to_owned())
    };
    assert_eq!(convert(""), (3, "2 rows from 2 files, 1 record skipped; 1 output failed".into()));
    assert_eq!(names_in(&folder, "out"), [".dtd-convert", "a.csv", "part.2.csv"]);

    folder.write("broken.xml", list(&["c"]));
    assert_eq!(
        convert(""),
        (1, "3 rows from 3 files (2 converted earlier), 1 record skipped".into())
    );
    folder.write("part.2", list(&["b", "changed"]));
    folder.write("out/broken.csv", "cut");
    assert_eq!(convert("").1, "4 rows from 3 files (1 converted earlier), 1 record skipped");
    assert_eq!(convert(" --select .").1, "4 rows from 3 files, 1 record skipped");
    assert_eq!(read(&folder, "out/part.2.csv"), "text\nb\nchanged\n");
}

#[cfg(unix)]
#[test]
fn a_killed_run_leaves_nothing_that_looks_whole_or_that_stays() {
    let folder = Folder::new();
    let arguments = format!("{ITEMS} --to parquet -o out/ slow.xml");
    std::os::unix::fs::symlink("/dev/stdin", folder.path("slow.xml")).unwrap();
    let mut child = folder.command(&arguments).stdin(std::process::Stdio::piped()).spawn().unwrap();
    while fs::read_dir(folder.path("out")).map_or(0, Iterator::count) < 2 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(names_in(&folder, "out").iter().all(|name| name.starts_with('.')));

    fs::rename(folder.path("good.xml"), folder.path("slow.xml")).unwrap();
    assert_eq!(folder.run(&arguments).status, 0);
    assert_eq!(names_in(&folder, "out"), [".dtd-convert", "slow.parquet"]);
}

#[test]
fn the_schema_needs_no_data_and_mistakes_get_a_cure() {
    let folder = Folder::new();
    let columns = "string  item[].size\nint     item[].count\nstring  item[].text\nstring  note\n\
                   string  other_attributes[].path\nstring  other_attributes[].value\n";
    for source in ["--dtd list.dtd", "broken.xml"] {
        let run =
            folder.run(&format!("convert --record list --type item/@count=int --schema {source}"));
        assert_eq!((run.status, &*run.out), (0, columns));
    }
    folder.write("bare.xml", "<list/>");
    for (arguments, expected) in [
        ("good.xml", "try `item`; or `list`"),
        ("--record item", "add `--dtd FILE`"),
        ("--record item bare.xml", "has no DOCTYPE"),
        ("--record item --to csv --dtd list.dtd", "no document is named"),
        ("--record item good.xml", "add `--to parquet`"),
        ("--record list --to csv good.xml", "--select"),
        ("--record list --select itm good.xml", "did you mean `item`?"),
        ("--record list --type note=number good.xml", "expected int, float, bool, date"),
    ] {
        let run = folder.run(&format!("convert {arguments}"));
        assert!(run.status == 2 && run.err.contains(expected), "{arguments}: {}", run.err);
    }
    folder.write("../outside.dtd", super::DTD);
    folder.write("outside.xml", "<!DOCTYPE list SYSTEM '../outside.dtd'><list/>");
    assert_eq!(folder.run("convert --record item --schema outside.xml").status, 4);
    assert_eq!(folder.run(&format!("{ITEMS} --to csv --max-record-size 0 good.xml")).status, 4);
}
