//! IMP books that the publishers' own programs made: their answers, round trips and rebuilds.

mod corpus;
#[path = "../../softbook-imp/tests/common/nesting.rs"]
mod nesting;

use std::{collections::BTreeMap, fs, path::Path};

use corpus::{Sample, sha256};
use serde_json::{Value, json};
use softbook_imp::{Book, Device, Event, Kind, TagEnd, Zoom, records::Contents};

fn each_book(check: impl Fn(&Sample, Book<'_>)) {
    for sample in corpus::samples("softbook-imp") {
        println!("{}", sample.name);
        check(&sample, Book::parse(&sample.bytes).unwrap());
    }
}

fn counts(book: &Book<'_>) -> Value {
    let count = |kind| -> usize {
        let len = |resource: softbook_imp::Resource<'_>| match resource.contents().unwrap().unwrap()
        {
            Contents::Styles(records) => records.len(),
            Contents::StyleRuns(records) => records.len(),
            Contents::Links(records) => records.len(),
            Contents::ImageRuns(records) => records.0.len(),
            Contents::Tables(records) => records.len(),
            Contents::Rows(records) => records.len(),
            Contents::Cells(records) => records.len(),
            Contents::Rules(records) => records.len(),
            _ => 0,
        };
        book.resources_of(kind).map(len).sum()
    };
    let mut compressed = BTreeMap::<_, Vec<_>>::new();
    for resource in book.resources().filter(|resource| resource.is_compressed()) {
        compressed
            .entry(resource.id().kind.to_string())
            .or_default()
            .push(resource.data().unwrap().into_owned());
    }
    let summary = |(kind, parts): (String, Vec<Vec<u8>>)| {
        (
            kind,
            json!({"count": parts.len(), "sha256_of_decoded_in_ascending_id_order": sha256(&parts.concat())}),
        )
    };
    json!({
        "image_count": book.images().count(),
        "styles": count(Kind::STYLES),
        "style_runs": count(Kind::STYLE_RUNS) + count(Kind::LONG_STYLE_RUNS),
        "links": count(Kind::LINKS),
        "image_placements": count(Kind::IMAGE_RUNS),
        "tables": count(Kind::TABLES),
        "rows": count(Kind::ROWS),
        "cells": count(Kind::CELLS),
        "rules": count(Kind::RULES),
        "compressed_resources": compressed.into_iter().map(summary).collect::<Value>(),
    })
}

#[test]
#[ignore = "needs the corpus"]
fn gives_every_expected_answer() {
    each_book(|sample, book| {
        for (key, expected) in sample.expected.as_object().unwrap() {
            let found = match key.as_str() {
                "format" => json!(softbook_imp::sniff(&sample.bytes).then_some("softbook-imp")),
                "title" => json!(book.title()),
                "author" => json!(book.author()),
                "encrypted" => json!(book.is_encrypted()),
                "raw_text_sha256" => json!(sha256(&book.raw_text().unwrap())),
                "raw_text_length" => json!(book.raw_text().unwrap().len()),
                "counts" => counts(&book),
                "parts" => book
                    .images()
                    .filter(|image| expected.get(image.name()).is_some())
                    .map(|image| (image.name(), sha256(&image.data().unwrap())))
                    .collect(),
                _ => panic!("the answer {key} is not checked"),
            };
            assert_eq!(found, *expected, "{key}");
        }
        assert_eq!(book.validate(), []);
    });
}

#[test]
#[ignore = "needs the corpus"]
fn comes_back_byte_for_byte_and_takes_a_longer_title() {
    each_book(|sample, mut book| {
        assert!(book.serialize().unwrap() == sample.bytes);
        let old = book.title().unwrap();
        let title = format!("{old}, in a much longer édition");
        book.set_title(&title).unwrap();
        let file = book.serialize().unwrap();
        let mut book = Book::parse(&file).unwrap();
        assert_eq!(book.title().unwrap(), title);
        book.set_title(&old).unwrap();
        assert!(book.serialize().unwrap() == sample.bytes);
    });
}

#[test]
#[ignore = "needs the corpus"]
fn every_resource_is_typed_and_encodes_to_its_bytes() {
    each_book(|_, book| {
        for resource in book
            .resources()
            .filter(|resource| book.image(resource.id()).is_none())
        {
            let contents = resource.contents().unwrap().expect("its layout is known");
            let encoded = contents.encode(resource.byte_order()).unwrap();
            assert!(encoded == *resource.data().unwrap(), "{}", resource.id());
        }
    });
}

#[test]
#[ignore = "needs the corpus"]
fn rewriting_a_plain_member_changes_no_byte() {
    each_book(|sample, book| {
        let mut edited = book.clone();
        for member in book.members() {
            if let Some(resource) = book
                .resources_of(member.kind())
                .find(|it| !it.is_compressed())
            {
                edited
                    .replace_resource(resource.id(), resource.stored())
                    .unwrap();
            }
        }
        assert!(edited.serialize().unwrap() == sample.bytes);
    });
}

#[test]
#[ignore = "needs the corpus"]
fn the_directory_and_the_book_are_the_same() {
    let open = |name: &str| Book::open(corpus::path(&format!("softbook-imp/{name}"))).unwrap();
    let (directory, book) = (open("REBtestdoc-ETI.RES"), open("REBTestDocument.imp"));
    assert!(directory.events().unwrap().eq(book.events().unwrap()));
    assert_eq!(
        (directory.title(), directory.validate()),
        (book.title(), vec![])
    );

    let unpacked = Path::new(env!("CARGO_TARGET_TMPDIR")).join("corpus-imp.RES");
    let _ = fs::remove_dir_all(&unpacked);
    book.write_directory(&unpacked).unwrap();
    let files = |path: &Path| -> BTreeMap<_, _> {
        let file = |entry: fs::DirEntry| (entry.file_name(), fs::read(entry.path()).unwrap());
        fs::read_dir(path)
            .unwrap()
            .map(|entry| file(entry.unwrap()))
            .collect()
    };
    assert!(files(&unpacked) == files(&corpus::path("softbook-imp/REBtestdoc-ETI.RES")));
}

#[test]
#[ignore = "needs the corpus"]
fn the_events_hold_every_record() {
    each_book(|sample, book| {
        let events = nesting::checked_events(&book).unwrap();
        let count = |kind| {
            events
                .iter()
                .filter(|&event| *event == Event::End(kind))
                .count()
        };
        let matching = |is: fn(&&Event) -> bool| events.iter().filter(is).count();
        let found = [
            ("tables", count(TagEnd::Table) + count(TagEnd::List)),
            ("rows", count(TagEnd::Row) + count(TagEnd::Item)),
            ("cells", count(TagEnd::Cell) + 2 * count(TagEnd::Item)),
            (
                "links",
                count(TagEnd::Link) + book.events().unwrap().contents().iter().len(),
            ),
            (
                "image_placements",
                matching(|event| matches!(event, Event::Image(_))),
            ),
            ("rules", matching(|event| matches!(event, Event::Rule(_)))),
        ];
        for (key, found) in found {
            assert_eq!(sample.expected["counts"][key], found, "{key}");
        }
    });
}

#[test]
#[ignore = "needs the corpus"]
fn pages_and_seek_points_agree_with_the_text() {
    each_book(|_, book| {
        let text = book.raw_text().unwrap();
        for (number, zoom) in (0..).zip([Zoom::Small, Zoom::Large]) {
            let pages = book.pages(zoom).unwrap();
            let info = book
                .resource(Kind::PAGE_INFO.id(number))
                .unwrap()
                .contents()
                .unwrap();
            assert!(
                matches!(info, Some(Contents::PageInfo(info)) if usize::from(info.pages) == pages.len())
            );
            for page in pages.into_iter().step_by(5) {
                assert_eq!(book.read_range(page.clone()).unwrap(), text[page]);
            }
        }
    });
}

#[test]
#[ignore = "needs the corpus"]
fn rebuilds_each_book_from_its_events_on_no_fewer_pages() {
    each_book(|_, book| {
        for device in [Device::Reb1200, Device::Ebw1150] {
            let builder = Book::builder()
                .device(device)
                .events(book.events().unwrap());
            let builder = book.images().fold(builder, |builder, image| {
                builder.image(image.id(), image.stored())
            });
            let rebuilt = builder.build().unwrap();
            assert_eq!(rebuilt.validate(), []);
            assert_eq!(rebuilt.text().unwrap(), book.text().unwrap());
            let layout = |book: &Book<'_>, kind: &[u8]| {
                book.resources_of(Kind::SWAP_LAYOUTS)
                    .find(|it| it.name() == kind)
                    .map(|it| it.stored().to_vec())
            };
            for ours in rebuilt.resources_of(Kind::SWAP_LAYOUTS) {
                assert_eq!(layout(&book, ours.name()).unwrap(), ours.stored());
            }
            if device.byte_order() == book.device().byte_order() {
                for zoom in [Zoom::Small, Zoom::Large] {
                    let [ours, theirs] =
                        [&rebuilt, &book].map(|book| book.pages(zoom).unwrap().len());
                    println!("{zoom:?}: {ours} pages for {theirs}");
                    assert!(ours >= theirs);
                }
            }
        }
    });
}
