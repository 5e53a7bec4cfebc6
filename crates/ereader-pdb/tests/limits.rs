//! Hostile files are refused or finished, under the default limits unless a test names others.

mod fixture;

use std::fmt::Write;

use ereader_pdb::{Book, Error, Fault, LimitExceeded, Limits, NoteKind, pml::Source};
use fixture::{builder, lay_out, parse, with_text, zlib};

const MIB: usize = 1 << 20;

fn is_too_large<T>(result: Result<T, Error>) -> bool {
    matches!(result, Err(Error::Limit(LimitExceeded::Decoded(_))))
}

fn limited(file: &[u8], max_decoded: usize) -> Book<'_> {
    Book::parse_with(file, Limits::default().with_max_decoded(max_decoded)).unwrap()
}

#[test]
fn huge_counts_in_a_tiny_file_are_not_believed() {
    let fields: Vec<_> = (6..66)
        .map(|word| (2 * word, 0xFFFF))
        .chain([(0, 2)])
        .collect();
    let mut file = lay_out(132, &fields, &[b"text"]);
    let book = parse(&file);
    assert_eq!(book.text().unwrap(), "text");
    assert_eq!(book.validate().len(), 9);

    file[76..78].fill(0xFF);
    let message = Book::parse(&file).unwrap_err().to_string();
    assert!(message.contains("truncated"));
}

#[test]
fn records_cannot_share_a_payload() {
    let mut file = lay_out(132, &[(0, 2), (12, 4)], &[b"a", b"b", b"c"]);
    file.copy_within(86..90, 102);
    assert!(matches!(Book::parse(&file), Err(Error::Palm(_))));
}

#[test]
#[ignore = "slow: inflates 256 MiB"]
fn a_zlib_bomb_stops_at_the_default_limit() {
    let record = zlib(&vec![0; 8 * MIB]);
    let file = lay_out(132, &[(0, 10), (12, 1001)], &[&*record; 1000]);
    assert!(is_too_large(parse(&file).text()));
}

#[test]
fn the_limit_is_exact_and_counts_all_records() {
    for (version, record) in [
        (10, zlib(b"abcde")),
        (2, b"abcde".into()),
        (1, b"abcde".into()),
    ] {
        let file = lay_out(132, &[(0, version), (12, 3)], &[&record, &record]);
        assert_eq!(limited(&file, 10).text().unwrap(), "abcdeabcde");
        let book = limited(&file, 9);
        assert!(is_too_large(book.text()) && is_too_large(book.read_range(9..10)));
        assert_eq!(
            book.validate()[0].fault,
            Fault::Limit(LimitExceeded::Decoded(9))
        );
    }
}

#[test]
fn text_counts_at_its_size_in_unicode() {
    let file = with_text(&[0x80; 100]).serialize().unwrap();
    assert!(limited(&file, 299).raw_text().is_ok());
    assert!(is_too_large(limited(&file, 299).text()));
}

#[test]
fn notes_count_against_the_limit_of_the_book() {
    let note = zlib(&[b'a'; 600]);
    let fields = [(0, 10), (12, 1), (48, 1), (28, 3)];
    let file = lay_out(132, &fields, &[b"a\0b\0", &note, &note]);
    let book = limited(&file, 1000);
    assert!(is_too_large(book.source()));
    assert!(matches!(book.validate()[0].fault, Fault::Limit(_)));
}

#[test]
fn damaged_records_cannot_be_used_to_inflate_for_free() {
    let mut record = zlib(&[b'a'; 600]);
    *record.last_mut().unwrap() ^= 1;
    let file = lay_out(132, &[(0, 10), (12, 101)], &[&*record; 100]);
    assert_eq!(limited(&file, 1000).validate().len(), 2);
}

#[test]
fn a_flood_of_chapters_counts_against_the_limit() {
    let file = with_text(&br"\x".repeat(10_000)).serialize().unwrap();
    assert!(is_too_large(limited(&file, 30_000).outline()));
}

#[test]
fn a_flood_of_faults_gives_a_report_with_an_end() {
    let problems = with_text(&br"\z".repeat(50_000)).validate();
    assert_eq!(problems.len(), 10_001);
    assert_eq!(problems[10_000].fault, Fault::TooManyProblems);
}

#[test]
fn markup_that_never_closes_is_finished() {
    for piece in [r"\i\B\x", r#"\m=""#, r"\C0=", r##"\q="#a""##, r"\q ", r"\v"] {
        let book = with_text(piece.repeat(30_001).as_bytes());
        assert_ne!(book.validate(), []);
        assert!(book.text().unwrap().trim().is_empty(), "{piece}");
    }
    for piece in ["<footnote id='", "<sidebar ", "A=", "TITLE=\""] {
        let source = Source::parse(&format!(r"\v{}\v", piece.repeat(30_000)));
        assert_eq!(source.unwrap().metadata().title, None);
    }
}

#[test]
fn thousands_of_notes_that_link_in_a_cycle_are_checked() {
    const COUNT: usize = 3000;
    let mut source = String::new();
    for id in 0..COUNT {
        let next = (id + 1) % COUNT;
        write!(source, r#"<footnote id="{id}">\Fn="{next}"\Fn</footnote>"#).unwrap();
    }
    let builder = builder(&source).compression(ereader_pdb::Compression::PalmDoc);
    let book = builder.build().unwrap();
    assert_eq!(book.validate(), []);
    assert!(book.note(NoteKind::Footnote, "2999").is_some());
}

#[test]
#[cfg(all(unix, feature = "std"))]
fn an_endless_input_stops_at_the_input_limit() {
    let result = Book::open("/dev/zero");
    assert!(matches!(result, Err(Error::Limit(LimitExceeded::Input(_)))));
}
