//! Hostile files are refused or finished, with the default limits.

mod raw;

use raw::*;
use rocketbook::{
    Book, Damage, Error, Fault, Html, LimitExceeded, Limits,
    index::{HtmlIndex, KeyIndex},
};

const MIB: usize = 1 << 20;

fn too_large<T>(result: rocketbook::Result<T>) -> bool {
    matches!(result, Err(Error::Limit(LimitExceeded::Decoded(_))))
}

#[test]
fn huge_counts_in_tiny_files_allocate_nothing() {
    let mut file = file(&[]);
    patch(&mut file, TOC, u32::MAX as usize);
    assert!(matches!(Book::parse(&file), Err(Error::Truncated { .. })));
    let text = one_page(DEFLATED, &[0xFF; 16]).text();
    assert!(matches!(
        text,
        Err(Error::Damaged {
            damage: Damage::ChunkTable,
            ..
        })
    ));
    assert!(matches!(
        HtmlIndex::parse(b"[tags 4294967295]"),
        Err(Error::BadIndex { .. })
    ));
}

#[test]
fn thousands_of_entries_cannot_multiply_one_payload() {
    let stored = laid_out(
        &vec![("a.html", STORED, 0, MIB); 5000],
        &vec![b'x'; MIB],
        false,
    );
    assert!(too_large(Book::parse(&stored)));

    let page = chunked(MIB, &vec![zlib(&[b'x'; 4096]); 256]);
    let deflated = laid_out(
        &vec![("a.html", DEFLATED, 0, page.len()); 5000],
        &page,
        false,
    );
    let book = Book::parse(&deflated).unwrap();
    assert!(too_large(book.text()));
    assert!(book.pages().iter().all(|page| too_large(page.data())));
    assert!(faults(&book).contains(&Fault::Limit(LimitExceeded::Decoded(256 * MIB))));
    assert_eq!(book.serialize().unwrap(), deflated);
}

#[test]
fn chunks_that_expand_enormously_stop_at_the_limit() {
    // Each claims to be small. The large page beside them leaves them little of the limit.
    let bomb = chunked(10, &vec![zlib(&vec![0; MIB]); 300]);
    let honest = chunked(200 * MIB, &vec![Vec::new(); 200 * 256]);
    let file = file(&[("a.html", DEFLATED, &bomb), ("b.html", DEFLATED, &honest)]);
    let book = Book::parse(&file).unwrap();
    assert!(too_large(book.text()));
    assert!(too_large(book.root().unwrap().read_range(0..5)));
}

#[test]
fn limit_holds_for_the_whole_book_and_for_its_unicode() {
    let read = |byte, limit| {
        let page = deflated(&[byte; 50_000], 4096);
        let file = file(&[("a.html", DEFLATED, &page), ("b.html", DEFLATED, &page)]);
        Book::parse_with(&file, Limits::default().with_max_decoded(limit))?.text()
    };
    assert_eq!(read(b'x', 100_000).unwrap().len(), 100_003);
    assert!(too_large(read(b'x', 99_999)));
    assert_eq!(read(0x80, 300_000).unwrap().len(), 300_003);
    assert!(too_large(read(0x80, 299_999)));
}

#[test]
fn short_index_lines_count_for_their_memory() {
    let limits = Limits::default().with_max_decoded(10_000);
    assert!(KeyIndex::parse_with(&b"a\t1\n".repeat(100), limits).is_ok());
    assert!(too_large(KeyIndex::parse_with(
        &b"a\t1\n".repeat(1000),
        limits
    )));
}

#[test]
fn deep_markup_reads_flat_but_is_not_indexed() {
    let html = "<DIV><B>".repeat(50_000) + "deep";
    assert_eq!(one_page(STORED, html.as_bytes()).text().unwrap(), "deep\n");
    let index = HtmlIndex::generate(&Html::from(&*html));
    assert!(matches!(
        index,
        Err(Error::Limit(LimitExceeded::Depth(256)))
    ));
    let unclosed = "<P><B>x".repeat(1000);
    assert_eq!(
        HtmlIndex::generate(&Html::from(&*unclosed))
            .unwrap()
            .nodes()
            .len(),
        3
    );
}

#[test]
fn tags_that_contain_themselves_are_refused() {
    let index = HtmlIndex::parse(b"[tags 2]\n<P> 1\n<B> 0\n[paragraphs 0]\n[names 0]");
    assert!(matches!(index, Err(Error::Limit(LimitExceeded::Depth(_)))));
}

#[test]
fn markup_that_never_ends_is_scanned_once() {
    for piece in ["<a ", "<a b='>' ", "&#65", "&a", "< "] {
        assert!(
            Html::from(&*piece.repeat(100_000)).text().len() >= 100_000,
            "{piece}"
        );
    }
    for piece in ["<!--", "<script>", "<?"] {
        assert_eq!(Html::from(&*piece.repeat(100_000)).text(), "");
    }
}

#[test]
fn report_of_endless_faults_is_bounded() {
    let faults = faults(&one_page(STORED, &b"<a href=x>".repeat(100_500)));
    assert_eq!(
        (faults.len(), faults.last()),
        (100_001, Some(&Fault::TooManyProblems))
    );
}

#[test]
fn thousands_of_pages_with_one_name_link_in_a_cycle() {
    let link = |to| format!("<a name=x href='../{}/p.htm#x'>", to % 2000);
    let add = |builder: rocketbook::Builder, at| builder.page(format!("{at}/p.htm"), link(at + 1));
    let book = reopen(&(0..2000).fold(Book::builder(), add).build().unwrap());
    assert_eq!(
        (book.reading_order().count(), book.validate()),
        (2000, vec![])
    );
}

#[test]
#[cfg(all(unix, feature = "std"))]
fn endless_input_stops_at_the_limit() {
    assert!(matches!(
        Book::open("/dev/zero"),
        Err(Error::Limit(LimitExceeded::Input(_)))
    ));
}
