//! Each fault is found, at its place.

mod fixture;

use ereader_pdb::{Fault, Section};
use fixture::{builder, lay_out, parse, problems, record_at, sample_with, with_text};

#[test]
fn faulty_markup_gives_one_warning_each() {
    for (pml, expected) in [
        (r"a\z", r"byte 1: \z is not a valid tag here"),
        (r"\va", r"byte 0: \v is not a valid tag here"),
        (r"\i\i\ia", r"byte 4: \i is never closed"),
        (r##"\Q="a"\q="#a"\q="#a"\q"##, r"byte 6: \q is never closed"),
        (
            r##"\q="#a"\q"##,
            r#"byte 0: the link to "a" leads to no anchor"#,
        ),
        (r#"\Q="a"\Q="a""#, r#"byte 6: the name "a" is used twice"#),
        (r#"\m="a""#, r#"byte 0: image "a" is missing"#),
        (r#"\Sd="a"\Sd"#, r#"byte 0: sidebar "a" is missing"#),
        (r"\w", r"byte 0: the tag \w is malformed"),
        (r#"\T="101%""#, r#"byte 0: the tag \T="101%" is malformed"#),
        (r#"\C0="a"#, r#"byte 0: the tag \C0="a is malformed"#),
        (r"\X5a\X5", r"byte 0: the tag \X5 is malformed"),
        (r"\b\b\B\B\B\B", r"byte 4: \b and \B are mixed in one book"),
    ] {
        let expected = format!("warning: text, {expected}");
        assert_eq!(problems(&with_text(pml.as_bytes())), [expected]);
    }
}

#[test]
fn irregular_but_harmless_markup_passes() {
    let pml = br#"\la\n\x\x\X2\ib\B\i\B\X2\T = "1%"\T="9%"\p\C0="c"\td\t"#;
    assert_eq!(with_text(pml).validate(), []);
}

#[test]
fn notes_are_checked_too() {
    let book = builder(r#"<footnote id="n">a\k</footnote>"#).build();
    let expected = r#"warning: footnote "n", byte 1: \k is never closed"#;
    assert_eq!(problems(&book.unwrap()), [expected]);
}

#[test]
fn faulty_records_are_found() {
    // The field that points at a record, a change to that record, and the one problem it makes.
    type Case = (usize, fn(&mut Vec<u8>), &'static str);
    let cases: [Case; 8] = [
        (
            32,
            |chapter| chapter[3] += 1,
            "warning: record 2: the chapter entry points at",
        ),
        (
            32,
            |chapter| chapter.truncate(3),
            "error: record 2: the chapter record is truncated",
        ),
        (
            42,
            |anchor| anchor[0] = 0xFF,
            "warning: record 8: the anchor entry points at",
        ),
        (
            40,
            |image| image.resize(65_505, 0),
            "warning: image \"apple.png\": it has 65443 bytes",
        ),
        (
            40,
            |image| image[87] = 6,
            "warning: image \"apple.png\": it has 32 bits",
        ),
        (
            40,
            |image| image[59] = 1,
            "warning: image \"apple.png\": its record states",
        ),
        (
            40,
            |image| image.truncate(99),
            "error: image \"apple.png\": it is not a whole PNG",
        ),
        (
            52,
            |sizes| sizes.extend([0, 1]),
            "warning: record 17: the listed text sizes",
        ),
    ];
    for (field, change, expected) in cases {
        let problems = problems(&sample_with(|records| change(record_at(records, field))));
        assert!(
            matches!(&problems[..], [one] if one.starts_with(expected)),
            "{problems:?}"
        );
    }
}

#[test]
fn every_damaged_record_is_listed_and_nothing_follows_from_it() {
    let book = sample_with(|records| {
        records[1][0] = 0;
        *records[13].last_mut().unwrap() ^= 1;
    });
    let expected = [
        "error: record 1: the zlib stream is invalid",
        "error: record 13: the zlib stream fails its checksum",
    ];
    assert_eq!(problems(&book), expected);
}

#[test]
fn a_wrong_text_size_counts_unless_it_is_the_last() {
    for (sizes, expected) in [([0, 9, 0, 2], 1), ([0, 1, 0, 9], 0)] {
        let file = lay_out(132, &[(0, 2), (12, 3), (52, 3)], &[b"a", b"bc", &sizes]);
        assert_eq!(parse(&file).validate().len(), expected);
    }
}

#[test]
fn a_page_past_the_end_of_the_text_is_found() {
    let page = [0, 0, 0, 1, 0, 5, 0, 0, 0, 5, 0, 0];
    let fields = [(0, 2), (12, 2), (36, 2), (16, 1)];
    let problems = parse(&lay_out(132, &fields, &[b"text", &page])).validate();
    let section = Section::Pages(ereader_pdb::Zoom::Small);
    assert_eq!(problems[0].fault, Fault::BadOffset { section, offset: 5 });
}

#[test]
fn a_missing_or_empty_index_record_is_no_damage() {
    let fields = [(0, 2), (12, 2), (32, 2), (14, 2)];
    let expected = "warning: book: the header claims 2 chapter records, but 1 are there";
    assert_eq!(
        problems(&parse(&lay_out(132, &fields, &[b"text", b""]))),
        [expected]
    );
}
