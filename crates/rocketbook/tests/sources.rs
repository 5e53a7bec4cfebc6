//! What becomes of source pages, and of the pages of an unpacked book.

mod raw;

use proptest::prelude::*;
use raw::*;
use rocketbook::{
    Book, Date, Error, Html, MenuEntry,
    encoding_rs::{SHIFT_JIS, UTF_8, WINDOWS_1251, WINDOWS_1252},
};

fn built(html: &str) -> String {
    source(&Book::builder().page("a", html).build().unwrap(), "a.html")
}

fn simplified(html: &str) -> String {
    let page = Html::from(html).simplify();
    let (_, body) = page.split_once("<BODY>").unwrap();
    body.strip_suffix("</BODY></HTML>\n").unwrap().into()
}

#[test]
fn builder_writes_the_end_tags_that_a_page_omits() {
    for (html, balanced) in [
        ("<P>a<P>b<HR>c", "<P>a</P><P>b</P><HR>c"),
        (
            "<ul><li>a<ol><li>b</ol><li>c</ul>",
            "<ul><li>a<ol><li>b</li></ol></li><li>c</li></ul>",
        ),
        ("<P><B>a<P>b</B>c", "<P><B>a</B></P><P><B>b</B>c</P>"),
        ("<B><I>a</B>b</I>", "<B><I>a</I></B><I>b</I>"),
        (
            "<A NAME=a>a<A HREF=http://x/>b</A>",
            "<A NAME=a>a</A><A HREF=http://x/>b</A>",
        ),
        ("<H1>a</H2>b</P>c", "<H1>a</H1>b<P></P>c"),
        (
            "<HTML><HEAD><TITLE>t<BODY><P>a\n<!-- b",
            "<HTML><HEAD><TITLE>t</TITLE></HEAD><BODY><P>a</P></BODY></HTML>\n<!-- b",
        ),
        (
            "<P><CENTER>kept</CENTER></P>",
            "<P><CENTER>kept</CENTER></P>",
        ),
    ] {
        assert_eq!(built(html), balanced);
    }
}

#[test]
fn simplified_page_is_balanced() {
    assert_eq!(
        simplified(
            "<dl><dt>A<dd>one<dt>B<dd>two</dl><p>After<table><tr><td>a<td>b<tr><td>c</table>"
        ),
        "<DIV><DIV>A</DIV><BLOCKQUOTE>one</BLOCKQUOTE><DIV>B</DIV><BLOCKQUOTE>two</BLOCKQUOTE></DIV>\
         <P>After</P><DIV><DIV> a b</DIV><DIV> c</DIV></DIV>"
    );
}

#[test]
fn balancing_takes_any_depth_and_any_number_of_stray_tags() {
    let html = [
        "<div hidden></div>",
        &"<div><b>".repeat(20_000),
        &"x</i>".repeat(20_000),
    ]
    .concat();
    assert_eq!(Html::from(&*html).text(), "x".repeat(20_000) + "\n");
    let page = simplified(&html);
    assert_eq!(
        page.matches("<DIV>").count(),
        page.matches("</DIV>").count()
    );
}

#[test]
fn hidden_elements_stay_hidden_and_fallbacks_are_text() {
    for (html, text) in [
        ("<p>a<p hidden>SECRET<p>b", "a\n\nb\n"),
        (
            "a<div style='color:red; DISPLAY : none !important'><div>SECRET</div>SECRET</div>b",
            "ab\n",
        ),
        (
            "<ul><li style=visibility:hidden><b>SECRET</b><li>a</ul>",
            "a\n",
        ),
        ("a<img hidden>b<template><p>SECRET</template>c", "abc\n"),
        ("<p style='display: block' title=hidden>a", "a\n"),
        (
            "<noscript><B>a</B> &amp; </noscript><noembed><I>b</I></noembed>",
            "a & b\n",
        ),
    ] {
        assert_eq!(Html::from(html).text(), text);
        assert_eq!(Html::from(&*simplified(html)).text(), text);
    }
}

#[test]
fn the_marks_of_rbmake_carry_over() {
    let html = "<title>The\n Post</title><meta name=Author content='Zoë'><meta name=isbn content=1-2>\
                <meta name=genre content=Kites><meta name=publisher content='Hill &amp; Co'>\
                <meta name=dc.language content=es-419><meta name=rocket-menu content='Two=#b'>\
                <p>a</p><hr new-page><p><a name=b>b</a></p>";
    for page in [html.into(), Html::from(html).simplify()] {
        let book = Book::builder().info("GENRE", "Given").page("a", page);
        let book = reopen(&book.build().unwrap());
        let info = book.info();
        assert_eq!(
            [
                info.title(),
                info.author(),
                info.isbn(),
                info.genre(),
                info.publisher(),
                info.language()
            ],
            ["The Post", "Zoë", "1-2", "Given", "Hill & Co", "es-419"].map(Some)
        );
        assert_eq!(book.menu().unwrap(), [MenuEntry::new("Two", "a.html#b")]);
        assert!(source(&book, "a.html").contains("><HR SIZE=\"0\"><"));
    }
    assert_eq!(
        simplified("<font size=5>a<font size=1>b</font></font><font size=+2>c"),
        "<BIG>ab</BIG><BIG>c</BIG>"
    );
}

#[test]
fn tells_the_html_of_the_device_from_other() {
    for html in [
        "",
        "<!DOCTYPE html><html lang=en><meta charset=x><p>a<img src=a alt=b>",
    ] {
        assert!(Html::from(html).fits_device(), "{html}");
    }
    for html in [
        "<table>",
        "<style></style>",
        "<p hidden>",
        "<p id=a>",
        "<ol start=4>",
    ] {
        assert!(!Html::from(html).fits_device(), "{html}");
    }
}

#[test]
fn byte_order_marks_within_a_source_are_dropped() {
    assert_eq!(built("one\u{FEFF} two"), "one two");
    assert_eq!(simplified("one\u{FEFF} two"), "one two");
    let book = Book::builder().title("\u{FEFF}T").page("a", "");
    assert_eq!(book.build().unwrap().title().unwrap(), "T");
}

#[test]
fn what_is_built_reads_back_in_any_encoding() {
    let line = "A naïve fête cost £5 or ¥9 − Жук, 渡し船 ‾ œ.";
    for encoding in [WINDOWS_1252, WINDOWS_1251, SHIFT_JIS, UTF_8] {
        let builder = Book::builder().encoding(encoding).title("Жук");
        let book = builder.page("a", line).build().unwrap();
        let again = reopen(&book);
        assert_eq!(again.info().page_encoding(), Some(encoding));
        assert_eq!(again.text().unwrap().trim_end(), line);
        assert_eq!((again.title().unwrap(), &again), ("Жук".into(), &book));
    }
}

#[test]
fn books_are_equal_by_their_date_and_pages() {
    let book = Book::builder().page("a", "x").build().unwrap();
    let (mut dated, mut titled) = (book.clone(), book.clone());
    dated.set_date(Date::new(2001, 2, 3).unwrap());
    titled.set_title("T").unwrap();
    assert!(book == reopen(&book) && book != dated && book != titled);
}

#[test]
fn unpacked_pages_keep_their_bytes_and_get_true_indexes() {
    let pack = |text: &[u8]| {
        let files: [(&str, &[u8]); 6] = [
            ("a name of more than 15.html", b"<P>Last</BR>"),
            ("b.hidx", b"stale"),
            ("b.hkey", b"Angstrom\t0\n"),
            ("b.html", text),
            ("b.info", b"TITLE=\xE9\nBODY=b.html\nHKEY=1\nODD=1"),
            ("x.dat", b"other"),
        ];
        let book = reopen(&Book::from_files(files).unwrap());
        for (name, data) in files
            .into_iter()
            .filter(|(name, _)| !name.starts_with("b.h"))
        {
            assert_eq!(book.page(name).unwrap().data().unwrap(), data);
        }
        assert_eq!(
            (book.root().unwrap().data().unwrap(), book.validate()),
            (text.into(), vec![])
        );
        source(&book, "b.hkey")
    };
    assert_eq!(pack(b"<P><BIG><B>\xC5ngstr\xF6m"), "Angstrom\t0\n");
    assert_eq!(pack(b"<P><BIG><B>Kite"), "kite\t0\n");

    let refused =
        |names: &[&str]| Book::from_files(names.iter().map(|name| (name, ""))).unwrap_err();
    assert!(matches!(refused(&["a.png"]), Error::NoRoot));
    assert!(matches!(
        refused(&["a.html", "a.html"]),
        Error::DuplicatePage(_)
    ));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_tags_simplify_to_balanced_ones_around_the_same_letters(
        html in "(é|x |</?(p|b|em|a|li|ul|dl|dd|dt|table|tr|td|h1|h2|font size=5|q|br|body|pre)/?>){0,40}",
    ) {
        let page = Html::from(&*html).simplify();
        let letters = |html: &str| String::from_iter(Html::from(html).text().split_whitespace());
        prop_assert_eq!(letters(&page), letters(&html));
        prop_assert!(Html::from(&*page).fits_device());
        for name in ["P", "B", "I", "A", "LI", "UL", "DIV", "BLOCKQUOTE", "H1", "BIG", "PRE"] {
            let [starts, ends] = ["<", "</"].map(|start| page.matches(&format!("{start}{name}>")).count());
            prop_assert_eq!(starts, ends, "{}", page);
        }
    }
}
