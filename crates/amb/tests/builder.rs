//! New books and edits.

mod fixture;

use amb::{Archive, Builder, CodePage, EntryKind, Error, Style};
use fixture::{book, names, noise, reopened};
use proptest::prelude::*;

fn page(label: &str) -> CodePage {
    CodePage::for_label(label).unwrap()
}

fn started() -> Builder {
    Archive::builder().article("index.ama", "%hHello\n")
}

#[test]
fn writes_the_bytes_that_the_format_describes() {
    let expected = fixture::file(&[("index.ama", "%hHello\n"), ("title", "Notes\n")]);
    let book = started().title("Notes").build().unwrap();
    assert_eq!(book.serialize().unwrap(), expected);
}

#[test]
fn picks_the_first_code_page_that_fits() {
    for (title, name) in [
        ("plain", None),
        ("café ┌", Some("cp437")),
        ("• ↑", Some("cp437")),
        ("§ 5", Some("cp850")),
        ("São", Some("cp850")),
        ("5 €", Some("cp858")),
        ("Łódź", Some("cp852")),
        ("Привет №", Some("cp866")),
        ("“quoted”", Some("windows-1252")),
    ] {
        let book = reopened(&started().title(title).build().unwrap());
        assert_eq!(book.map().and_then(|map| map.name()), name);
        assert_eq!(book.title().unwrap(), title);
    }
}

#[test]
fn a_dos_page_tells_which_characters_it_has() {
    let labels = Vec::from_iter(CodePage::dos_pages().flat_map(|page| page.name()));
    assert_eq!(labels[..2], ["cp437", "cp850"]);
    assert!(labels.contains(&"cp866") && !labels.contains(&"windows-1252"));
    assert!(
        "a\né┌►"
            .chars()
            .all(|character| page("437").contains(character))
    );
    assert!(
        !"“ã\x18\u{FFFD}"
            .chars()
            .any(|character| page("437").contains(character))
    );
    assert!(CodePage::UTF_8.contains('日'));
}

#[test]
fn a_byte_order_mark_is_dropped_wherever_it_is() {
    let text = "\u{FEFF}one\u{FEFF} two";
    let builder = Archive::builder().title(text).article("index.ama", text);
    let mut book = builder.plain_text("a.ama", text).build().unwrap();
    assert_eq!(book.title().unwrap(), "one two");
    book.add_article("b.ama", text).unwrap();
    book.set_title(text).unwrap();
    assert_eq!(book.title().unwrap(), "one two");
    assert_eq!(book.text().unwrap(), ["one two\n"; 3].join("\n"));
    assert_eq!(book.map(), None);
    assert_eq!(amb::wrap(text), "one two\n");
}

#[test]
fn labels_are_read_in_their_common_spellings() {
    for label in ["866", "CP866", "ibm866", " IBM-866 ", "dos_866"] {
        assert_eq!(page(label).name(), Some("cp866"));
    }
    assert_eq!(page("cp1252"), page("latin1"));
    assert_eq!(page("UTF-8"), CodePage::UTF_8);
    assert_eq!(CodePage::for_label("cp"), None);
    assert_eq!(CodePage::for_label("koi8-r"), None);
}

#[test]
fn a_map_entry_sets_the_code_page_of_new_text() {
    let mut map = page("437").to_map().unwrap();
    map[..2].copy_from_slice(&0x65E5u16.to_le_bytes());
    let book = started()
        .entry("UNICODE.MAP", map)
        .title("日")
        .build()
        .unwrap();
    assert_eq!(names(book.entries()), ["index.ama", "UNICODE.MAP", "title"]);
    assert_eq!(book.entry("title").unwrap().stored(), b"\x80\n");
    assert_eq!(book.encoding().name(), None);
}

#[test]
fn refuses_what_a_reader_could_not_open() {
    let map = page("850").to_map().unwrap();
    let a = |len| "a".repeat(len);
    for (builder, message) in [
        (Archive::builder(), "needs an article \"index.ama\""),
        (started().article("INDEX.AMA", ""), "already has"),
        (
            started().article("index.amc", "").compress(true),
            "already has",
        ),
        (started().article("thirteen1.ama", ""), "1 to 12"),
        (started().entry("", ""), "1 to 12"),
        (started().entry("../up", ""), "without slash"),
        (started().entry("..", ""), "not of a folder"),
        (started().plain_text("é.ama", ""), "printable ASCII"),
        (started().article("title", ""), ".ama or .amc"),
        (started().article("a.ama", a(65_536)), "65536 bytes"),
        (started().article("a.amc", a(65_536)), "65536 bytes"),
        (started().entry("a.amc", noise(65_000)), "at most 65535"),
        (started().article("a.ama", "a\0b"), "'\\0'"),
        (started().title(a(65)), "65 characters"),
        (started().title("a\nb"), "'\\n'"),
        (
            started().article("a.ama", "é\n日"),
            "\"a.ama\", line 2: '日'",
        ),
        (
            started().title("\u{FFFD}").encoding(page("857")),
            "in cp857",
        ),
        (started().entry("a.ama", *b"\x82").title("Ж"), "in cp437"),
        (started().encoding(CodePage::UTF_8), "not UTF-8"),
        (started().entry("unicode.map", "short"), "expected 256"),
        (
            started().entry("unicode.map", map).encoding(page("437")),
            "not the map",
        ),
    ] {
        let error = builder.build().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    started()
        .article("a.ama", a(65_535))
        .title(a(64))
        .build()
        .unwrap();
}

#[test]
fn wraps_at_spaces_and_counts_visible_characters() {
    let full = "é".repeat(78);
    assert_eq!(amb::wrap(&format!("{full}  b")), format!("{full}\nb\n"));
    assert_eq!(amb::wrap(&format!("{full}é")), format!("{full}\né\n"));
    assert_eq!(amb::wrap(&"%".repeat(78)), "%%".repeat(78) + "\n");
    assert_eq!(
        amb::wrap("\u{FEFF}  a \r\n\r\nb\rc\td"),
        "  a\n\nb\nc       d\n"
    );
}

#[test]
fn a_long_text_is_split_into_linked_articles_that_lose_nothing() {
    let text: String = (0..2000)
        .map(|n| format!("{n}% {}\n\n", "café ".repeat(14)))
        .collect();
    let book = Archive::builder()
        .article("IND00001.AMA", "")
        .plain_text("index.ama", &text)
        .build()
        .unwrap();
    let order = ["index.ama", "ind00002.ama", "ind00003.ama", "IND00001.AMA"];
    assert_eq!(names(book.reading_order()), order);
    assert_eq!(book.validate(), []);

    let mut body = String::new();
    for article in book.articles() {
        let article = article.unwrap();
        let is_link = |span: &amb::Span| matches!(span.style, Style::Link(_));
        let lines = article
            .lines()
            .filter(|line| !line.spans.iter().any(is_link));
        body.extend(lines.map(|line| line.text() + "\n"));
    }
    assert!(body == text.replace(" \n", "\n"));
}

#[test]
fn entries_are_added_replaced_and_removed() {
    let mut book = book(&[("TITLE", "Old"), ("index.ama", "%la.ama:A"), ("x", "")]);
    book.remove_entry("X").unwrap();
    book.add_article("a.amc", "first").unwrap();
    book.replace_article("a.ama", "second").unwrap();
    book.add_entry("logo.bin", [1]).unwrap();
    book.replace_entry("LOGO.BIN", [2]).unwrap();
    book.set_title("New").unwrap();

    assert_eq!(reopened(&book), book);
    assert_eq!(
        names(book.entries()),
        ["TITLE", "index.ama", "a.amc", "logo.bin"]
    );
    assert_eq!(book.text().unwrap(), "A\n\nsecond\n");
    assert_eq!(book.article("index").unwrap().source(), "%la.ama:A");
    assert_eq!(book.entry("logo.bin").unwrap().stored(), [2]);
    assert_eq!(book.title().unwrap(), "New");
    assert_eq!(book.validate(), []);
}

#[test]
fn new_text_outside_ascii_brings_a_map() {
    let mut book = started().build().unwrap();
    book.set_encoding(page("1251"));
    book.set_title("Привет").unwrap();
    assert_eq!(book.map(), Some(page("1251")));
    let mut book = reopened(&book);
    assert_eq!(book.title().unwrap(), "Привет");
    book.remove_entry("unicode.map").unwrap();
    assert_eq!(*book.encoding(), CodePage::default());
}

#[test]
fn an_edit_picks_a_code_page_only_if_that_changes_no_other_text() {
    let mut ascii = started().build().unwrap();
    ascii.set_title("Tea — a guide").unwrap();
    assert_eq!(reopened(&ascii).title().unwrap(), "Tea — a guide");

    let refused = book(&[("index.ama", b"\x82")]).set_title("Tea — a guide");
    assert!(matches!(refused, Err(Error::Unmappable { .. })));
}

#[test]
fn a_failed_edit_changes_nothing() {
    let mut book = started().word_index(true).build().unwrap();
    let before = book.serialize().unwrap();
    let large = "é".repeat(70_000);
    let errors = [
        book.set_title("日"),
        book.add_article("Index.ama", ""),
        book.add_article("a.ama", &large),
        book.replace_article("index.ama", &large),
        book.replace_entry("none", ""),
        book.add_entry("unicode.map", ""),
        book.remove_entry("index.ama"),
    ];
    assert!(matches!(
        errors.map(Result::unwrap_err),
        [
            Error::Unmappable { .. },
            Error::DuplicateEntry(_),
            Error::EntryTooLarge { .. },
            Error::EntryTooLarge { .. },
            Error::NoSuchEntry(_),
            Error::BadMap(0),
            Error::NoStartArticle,
        ]
    ));
    assert_eq!(book.serialize().unwrap(), before);

    book.add_article("index.amc", "").unwrap();
    book.remove_entry("index.ama").unwrap();
}

proptest! {
    #![proptest_config(fixture::seeded(64))]

    #[test]
    fn what_is_built_comes_back(
        title in "[a-zЖя %]{1,64}",
        articles in prop::collection::btree_map("[a-h]{1,8}", "[a-eЖя┌ %:lh\r\n]{0,200}", 0..6),
        (compress, word_index) in any::<(bool, bool)>(),
    ) {
        let mut builder = started().title(&title).compress(compress).word_index(word_index);
        for (stem, ama) in &articles {
            builder = builder.article(format!("{stem}.ama"), ama);
        }
        let built = builder.build()?;
        let book = reopened(&built);
        prop_assert_eq!(&book, &built);
        prop_assert_eq!(book.title(), Some(title));
        prop_assert_eq!(book.word_index()?.is_some(), word_index);
        for (stem, ama) in &articles {
            let article = book.article(stem)?;
            prop_assert_eq!(&article.source(), ama);
        }
        for entry in book.entries() {
            prop_assert!(entry.is_intact());
            prop_assert_eq!(entry.is_compressed(), compress && entry.kind() == EntryKind::Article);
        }
    }

    #[test]
    fn wrapped_text_is_valid_and_keeps_its_characters(text in "([a%é]{0,90}[ \t\r\n]{1,3}){0,12}") {
        let book = Archive::builder().plain_text("index.ama", &text).build()?;
        prop_assert_eq!(book.validate(), []);
        let ink = |text: &str| text.replace(char::is_whitespace, "");
        prop_assert_eq!(ink(&book.text()?), ink(&text));
    }
}
