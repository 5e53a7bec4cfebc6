//! No other AMB program is packaged, but the checksum and the code pages have peers of their own.

mod fixture;

use std::{fs, process::Command};

fn run(program: &str, arguments: &[&str], input: &[u8]) -> String {
    let path = format!("{}/amb-{program}", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&path, input).unwrap();
    let output = Command::new(program)
        .args(arguments)
        .arg(path)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs sum"]
fn checksums_are_those_of_sum() {
    let data = fixture::noise(65_535);
    let printed = run("sum", &["-r"], &data);
    let book = amb::Archive::builder()
        .entry("index.ama", data)
        .build()
        .unwrap();
    let expected = printed.split_whitespace().next().unwrap().parse();
    assert_eq!(Ok(book.entries()[0].checksum()), expected);
}

#[test]
#[ignore = "needs iconv"]
fn code_pages_are_those_of_iconv() {
    let dos = [
        437, 737, 850, 852, 855, 857, 858, 860, 861, 862, 863, 865, 866, 869,
    ];
    for number in dos.into_iter().chain([874]).chain(1250..=1258) {
        let label = format!("cp{number}");
        let page = amb::CodePage::for_label(&label).unwrap();
        // One byte a line keeps iconv from joining a letter and its accent.
        let bytes: Vec<u8> = (0x80..=0xFF).flat_map(|byte| [byte, b'\n']).collect();
        // Tables differ on whether a hole is a C1 code, and on U+05BA, a late addition to 1255.
        let disputed = |c: char| matches!(c, '\u{80}'..='\u{9F}' | '\u{FFFD}' | '\u{5BA}');
        let ours = page.decode(&bytes).replace(disputed, "");
        let theirs = run("iconv", &["-c", "-f", &label, "-t", "utf-8"], &bytes);
        assert_eq!(ours, theirs.replace(disputed, ""), "{label}");
    }
}
