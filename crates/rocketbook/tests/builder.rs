//! New books, and edits to opened ones.

mod raw;

use proptest::prelude::*;
use raw::*;
use rocketbook::{
    Book, Builder, Date, Error, Fault, Html, MenuEntry,
    encoding_rs::{UTF_16LE, WINDOWS_1251},
};

fn sample() -> Book<'static> {
    Book::parse(&testdata("sample.rb")).unwrap().into_owned()
}

fn menu(builder: Builder) -> Vec<String> {
    let entries = builder.build().unwrap().menu().unwrap();
    entries
        .iter()
        .map(|entry| format!("{}={}", entry.label, entry.href))
        .collect()
}

#[test]
fn writes_what_a_device_needs() {
    let text = "<P>Some words.</P>".repeat(500);
    let builder = Book::builder()
        .date(Date::new(1999, 12, 31).unwrap())
        .page("a.htm", &text);
    let file = builder.build().unwrap().serialize().unwrap();
    assert!(file.starts_with(
        b"\xB0\x0C\xB0\x0C\x02\0NUVO\0\0\0\0\xCF\x07\x0C\x1F\0\0\0\0\0\0\x28\x01\0\0"
    ));
    assert!(file.ends_with(&[1; 20]));

    let book = Book::parse(&file).unwrap();
    assert_eq!(names(&book), "a.info a.html a.hidx");
    let stored = book.root().unwrap().stored();
    assert_eq!(
        (&stored[..8], &stored[20..22]),
        (&[3, 0, 0, 0, 0x28, 0x23, 0, 0][..], &[0x58, 0xC3][..])
    );
    let best = miniz_oxide::deflate::compress_to_vec_zlib(&text.as_bytes()[..4096], 9);
    assert!(stored[22..].starts_with(&best[2..]));
    assert_eq!((book.title(), book.validate()), (None, vec![]));
}

#[test]
fn gives_short_unique_names_and_rewrites_links() {
    let links = "<a href='../TEXT/chapter%20one.html#a%20b'><a href=./x/Chapter_One.htm>\
                 <img src=\"..\\Pic.JPG\"><a href=/beep.WAV><a href='http://example.invalid/Pic.JPG'>\
                 <a href=#c%20d name=c%20d>";
    let book = Book::builder()
        .page("text/menumark.html", links)
        .page("text/Chapter One.HTM", "<a name='a b'>")
        .page("text/x/chapter_one.htm", "")
        .page("a very long name, première.xhtml", "")
        .page("a very long name, deuxième.xhtml", "")
        .image("art/cover.gif", png())
        .image("pic.jpg", png())
        .cover("PIC.jpg")
        .audio("beep.wav", *b"RIFF")
        .build()
        .unwrap();
    let order = Vec::from_iter(
        book.reading_order()
            .chain(book.images())
            .map(|page| page.name()),
    );
    assert_eq!(
        order.join(" "),
        "menumark_2.html Chapter_One.html chapter_one_2.html a_very_long_nam.html \
         a_very_long_n_2.html cover_2.png cover.png"
    );
    assert_eq!(
        source(&book, "menumark_2.html"),
        "<a href=\"Chapter_One.html#a b\"></a><a href=\"chapter_one_2.html\"><img src=\"cover.png\"></a>\
         <a href=\"beep.wav\"></a><a href='http://example.invalid/Pic.JPG'></a>\
         <a href=\"#c d\" name=\"c d\"></a>"
    );
    assert_eq!(book.validate(), []);
}

#[test]
fn writes_the_code_page_and_says_so() {
    let html = "\u{FEFF}<?xml encoding='utf-8'?><meta charset=utf-8>é€ж";
    let builder = Book::builder().title("é").page("a", html);
    let data = |builder: Builder, index: usize| {
        builder.build().unwrap().pages()[index]
            .data()
            .unwrap()
            .to_vec()
    };
    assert_eq!(
        data(builder.clone(), 1),
        b"<meta charset=\"windows-1252\">\xE9\x80&#1078;"
    );
    assert!(data(builder.clone().encoding(WINDOWS_1251), 1).ends_with(b"1251\">&#233;\x88\xE6"));
    assert!(data(builder.clone(), 0).starts_with(b"TYPE=2\nTITLE=\xE9\n"));
    assert!(data(builder.utf8_info(true), 0).starts_with("TYPE=2\nTITLE=é\n".as_bytes()));
}

#[test]
fn menu_is_given_or_declared_or_made_from_headings() {
    let one = Book::builder().page(
        "t/a.htm",
        "<title>T</title><h1>A<br><i>&amp;</i> B</h1><h2>C</h2>",
    );
    assert!(menu(one.clone()).is_empty());
    let three = one.page("b", "<title>T</title>").page("c", "");
    assert_eq!(
        menu(three.clone()),
        ["A & B=a.html", "T=b.html", "c=c.html"]
    );
    assert_eq!(
        menu(three.clone().menu_entry("<\"", "T/A.htm#x")),
        ["<\"=a.html#x"]
    );
    assert_eq!(
        menu(
            three
                .clone()
                .page("d", "<meta name=rocket-menu content='D=#y'>")
        ),
        ["D=d.html#y"]
    );
    assert_eq!(
        menu(three.page("menumark.html", "<a href=b>Old</a>")),
        ["Old=b.html"]
    );
}

#[test]
fn refuses_what_would_not_open() {
    let one = || Book::builder().page("a.html", "");
    for (builder, message) in [
        (Book::builder(), "needs a root page"),
        (
            one().page("./a.html", ""),
            "already a page named \"./a.html\"",
        ),
        (
            one().image("p.jpg", *b"\xFF\xD8"),
            "image \"p.jpg\" is not a PNG",
        ),
        (one().cover("a.html"), "no image named \"a.html\""),
        (
            one().menu_entry("x", "b.html"),
            "for the menu named \"b.html\"",
        ),
        (one().title("a\nb"), "info key \"TITLE\""),
        (one().info("A=B", ""), "info key \"A=B\""),
        (one().dictionary(true), "dictionary needs entries"),
        (one().encoding(UTF_16LE), "UTF-16LE"),
    ] {
        let error = builder.build().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn edits_keep_indexes_and_info_in_step() {
    let mut book = sample();
    book.replace_page(
        "GLOSSARY.html",
        "<P><A NAME=bridle></A>No entries are left.",
    )
    .unwrap();
    assert!(!book.info().is_dictionary() && book.page("glossary.hkey").is_none());
    book.add_image("new.png", png()).unwrap();
    book.add_page("end.html", "<P>Fin ж<IMG SRC=new.png>")
        .unwrap();
    book.set_menu(&[MenuEntry::new("End", "end.html")]).unwrap();
    let mut book = reopen(&book);
    assert_eq!(book.validate(), []);
    assert!(
        book.text()
            .unwrap()
            .ends_with("No entries are left.\n\nFin ж\n")
    );
    assert_eq!(book.menu().unwrap(), [MenuEntry::new("End", "end.html")]);

    for name in [
        "menumark.html",
        "end.html",
        "new.png",
        "glossary.html",
        "first-wind.html",
    ] {
        book.remove_page(name).unwrap();
    }
    let book = reopen(&book);
    assert_eq!(
        names(&book),
        "index.info index.html index.hidx the-reply.html the-reply.hidx cover.png"
    );
    assert_eq!(
        faults(&book),
        ["first-wind.html", "glossary.html"].map(|to| Fault::DeadLink(to.into()))
    );
}

#[test]
fn replaced_entries_and_images_are_the_ones_read() {
    let mut book = sample();
    book.replace_page("glossary.html", "<P><BIG><B>tail</B></BIG> A ribbon.")
        .unwrap();
    let image = [png(), vec![0]].concat();
    book.replace_image("cover.png", image.clone()).unwrap();
    let book = reopen(&book);
    let dictionary = book.dictionary().unwrap().unwrap();
    assert_eq!(
        dictionary.lookup("tail").unwrap()[0].html.text(),
        "tail A ribbon.\n"
    );
    assert!(dictionary.lookup("bridle").unwrap().is_empty());
    assert_eq!(book.cover().unwrap().data().unwrap(), image);
}

#[test]
fn failed_edit_changes_nothing() {
    let mut book = sample();
    assert!(matches!(
        book.add_page("INDEX.html", ""),
        Err(Error::DuplicatePage(_))
    ));
    for name in [
        "a b.html",
        "a.htm",
        ".html",
        "a-name-that-is-one-too-long.html",
    ] {
        assert!(
            matches!(book.add_page(name, ""), Err(Error::BadName { .. })),
            "{name}"
        );
    }
    assert!(matches!(
        book.replace_page("cover.png", ""),
        Err(Error::NoSuchPage { .. })
    ));
    assert!(matches!(
        book.replace_page("index.html", &"<DIV>".repeat(300)),
        Err(Error::Limit(_))
    ));
    assert!(matches!(
        book.replace_image("cover.png", *b"GIF89a"),
        Err(Error::NotPng(_))
    ));
    assert!(matches!(book.remove_page("index.html"), Err(Error::NoRoot)));
    assert_eq!(book.serialize().unwrap(), testdata("sample.rb"));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn what_goes_in_comes_out(
        title in "[a-zé€ж=]{1,20}",
        pages in prop::collection::btree_map(
            "[aA é]{1,18}",
            prop::collection::vec(
                prop_oneof![
                    "[a-z é€ж中😀\n]{0,300}",
                    "</?(P|p|B|BR|HR|H2|DIV|BIG|PRE|LI)( ALIGN=left)?>",
                    "<A NAME=\"[aéж]{1,3}\">",
                ],
                0..80,
            ),
            1..4,
        ),
    ) {
        let pages = Vec::from_iter(pages.into_iter().map(|(path, parts)| (path, parts.concat())));
        let builder = Book::builder().title(&title).image("i", png());
        let builder = pages.iter().fold(builder, |builder, (path, html)| builder.page(path, html));
        let file = builder.clone().build().unwrap().serialize().unwrap();
        prop_assert_eq!(&builder.build().unwrap().serialize().unwrap(), &file);

        let book = Book::parse(&file).unwrap();
        prop_assert_eq!(book.title(), Some(title));
        prop_assert_eq!(book.reading_order().count(), pages.len());
        for (page, (_, html)) in book.reading_order().zip(&pages) {
            let words = |html: Html<'_>| Vec::from_iter(html.text().split_whitespace().map(String::from));
            prop_assert_eq!(words(page.html().unwrap()), words(Html::from(&**html)));
            let written = source(&book, page.name()).to_uppercase();
            for name in ["P", "B", "H2", "DIV", "BIG", "PRE", "LI", "A"] {
                let count = |start: &str| written.split(&format!("{start}{name}")).skip(1)
                    .filter(|rest| rest.starts_with([' ', '>'])).count();
                prop_assert_eq!(count("<"), count("</"), "{}", written);
            }
        }
        prop_assert_eq!(book.images().next().unwrap().data().unwrap(), png());
        prop_assert_eq!(book.validate(), []);
        prop_assert_eq!(&book.serialize().unwrap(), &file);
    }
}
