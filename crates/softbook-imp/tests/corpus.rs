//! IMP books that the publishers' own programs made: their answers, round trips and rebuilds.
#![cfg(feature = "std")]

#[path = "../../../testdata/corpus.rs"]
mod corpus;
#[path = "common/nesting.rs"]
mod nesting;

use std::{collections::BTreeMap, fs, path::Path};

use corpus::{Sample, sha256};
use softbook_imp::{
    Book, Device, Event, ImageFormat, Kind, Placement, TagEnd, Zoom, records::Contents,
};

fn each_book(check: impl Fn(&Sample, Book<'_>)) {
    for sample in corpus::samples("softbook-imp") {
        println!("{}", sample.name);
        check(&sample, Book::parse(&sample.bytes).unwrap());
    }
}

/// The numbers of records, by their names among the answers.
fn counts(book: &Book<'_>) -> [(&'static str, usize); 9] {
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
    [
        ("image_count", book.images().count()),
        ("styles", count(Kind::STYLES)),
        (
            "style_runs",
            count(Kind::STYLE_RUNS) + count(Kind::LONG_STYLE_RUNS),
        ),
        ("links", count(Kind::LINKS)),
        ("image_placements", count(Kind::IMAGE_RUNS)),
        ("tables", count(Kind::TABLES)),
        ("rows", count(Kind::ROWS)),
        ("cells", count(Kind::CELLS)),
        ("rules", count(Kind::RULES)),
    ]
}

fn expected_count(sample: &Sample, key: &str) -> usize {
    sample
        .answer(&format!("counts.{key}"))
        .unwrap()
        .parse()
        .unwrap()
}

/// For each compressed type: its name, its number of resources and the hash of their data.
fn compressed(book: &Book<'_>) -> Vec<String> {
    let mut kinds = BTreeMap::<_, Vec<_>>::new();
    for resource in book.resources().filter(|resource| resource.is_compressed()) {
        let parts = kinds.entry(resource.id().kind).or_default();
        parts.push(resource.data().unwrap().into_owned());
    }
    let summary = |(kind, parts): (Kind, Vec<Vec<u8>>)| {
        format!("{kind} {} {}", parts.len(), sha256(&parts.concat()))
    };
    kinds.into_iter().map(summary).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn gives_every_expected_answer() {
    each_book(|sample, book| {
        assert!(softbook_imp::sniff(&sample.bytes));
        let text = book.raw_text().unwrap();
        for (key, found) in [
            ("title", book.title().unwrap()),
            ("author", book.author().unwrap()),
            ("raw_text_sha256", sha256(&text)),
            ("raw_text_length", text.len().to_string()),
        ] {
            assert_eq!(Some(found), sample.answer(key), "{key}");
        }
        for (name, hash) in sample.pairs("parts") {
            let image = book.images().find(|image| image.name() == name).unwrap();
            assert_eq!(sha256(&image.data().unwrap()), hash, "{name}");
        }
        for (key, found) in counts(&book) {
            assert_eq!(found, expected_count(sample, key), "{key}");
        }
        let summaries = r#".counts.compressed_resources | to_entries | sort_by(.key)[]
            | "\(.key) \(.value.count) \(.value.sha256_of_decoded_in_ascending_id_order)""#;
        assert_eq!(compressed(&book), sample.answers(summaries));
        assert_eq!(book.is_encrypted(), sample.is("encrypted"));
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
            assert_eq!(expected_count(sample, key), found, "{key}");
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
            let texts = book.page_texts(zoom).unwrap();
            let letters = |text: String| String::from_iter(text.split_whitespace());
            assert_eq!(texts.len(), pages.len());
            assert_eq!(letters(texts.concat()), letters(book.text().unwrap()));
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

#[test]
#[ignore = "needs the corpus"]
fn each_image_can_take_the_place_of_another() {
    let placements = |book: &Book<'_>| {
        let placement = |event| match event {
            Event::Image(placement) => Some(placement),
            _ => None,
        };
        Vec::from_iter(book.events().unwrap().filter_map(placement))
    };
    each_book(|_, book| {
        let before = placements(&book);
        let logo = book.images().next().unwrap().data().unwrap();
        for old in book
            .images()
            .filter(|old| old.format() != ImageFormat::Pict)
        {
            let mut edited = book.clone();
            edited.replace_image(old.id(), old.data().unwrap()).unwrap();
            let sizes =
                |all: &[Placement]| Vec::from_iter(all.iter().map(|it| (it.width, it.height)));
            if old.id().kind != Kind::PIC2 {
                assert_eq!(sizes(&placements(&edited)), sizes(&before));
            }

            let mut edited = book.clone();
            let new = edited.replace_image(old.id(), &*logo).unwrap();
            assert_eq!(edited.validate(), []);
            assert!(edited.resource(Kind::PICT.id(old.id().number)).is_none());
            for (was, is) in before.iter().zip(placements(&edited)) {
                assert!(if was.image == old.id() {
                    is.image == new
                } else {
                    is == *was
                });
            }
        }
    });
}
