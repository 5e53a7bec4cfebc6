//! Events, plain text, the two indexes and the dictionary.

mod raw;

use raw::*;
use rocketbook::{
    Book, Error, Html,
    encoding_rs::WINDOWS_1251,
    html::{Align, Element, Event},
    index::{HtmlIndex, KeyIndex},
};

#[test]
fn tags_give_their_element_span_and_attributes() {
    let html = Html::from("x<h2 Align = 'Center' t=\"a>b&amp;\" bare u=1><HR SIZE=0></x-y>");
    let events: Vec<_> = html.events().collect();
    let [
        Event::Text(_),
        Event::Start(heading),
        Event::Start(rule),
        Event::End(other),
    ] = &events[..]
    else {
        panic!("{events:?}");
    };
    assert_eq!(
        (heading.element(), heading.align()),
        (Element::Heading(2), Some(Align::Center))
    );
    let attributes = heading
        .attributes()
        .map(|(name, value)| format!("{name}={value}"));
    assert_eq!(
        Vec::from_iter(attributes),
        ["Align=Center", "t=a>b&", "bare=", "u=1"]
    );
    assert_eq!(
        (rule.is_page_break(), heading.is_page_break(), rule.span()),
        (true, false, 44..55)
    );
    assert_eq!((other.element(), &*other.name()), (Element::Other, "x-y"));
}

#[test]
fn text_has_no_markup_and_loses_no_words() {
    for (html, text) in [
        (
            "<TITLE>t</TITLE><H1> a\n b </H1>c<BR></BR>d<BR><BR>e",
            "a b\n\nc\nd\n\ne\n",
        ),
        ("a <B> b</B>c <I>d </I> e", "a bc d e\n"),
        (
            "<UL><LI>a<LI>b</UL><PRE>c  d\r\n e</PRE>",
            "a\nb\n\nc  d\n e\n",
        ),
        ("<table><tr><td>a<td>b<tr><td>c</table>", "a b\nc\n"),
        (
            "<!DOCTYPE x>a<!-- <P> -->b<script>1<b</SCRIPT>c<style/>d",
            "abcd\n",
        ),
        ("1 < 2 <3 <a href=\"x>y <b", "1 < 2 <3 y <b\n"),
        (
            "&eacute;&#233&#xE9;&#151;&alpha;&nbsp &#0;&#99999999999;",
            "ééé—α\u{A0} \u{FFFD}\u{FFFD}\n",
        ),
        (
            "R&D &copy=1 &unknown; &#; &pi &",
            "R&D &copy=1 &unknown; &#; &pi &\n",
        ),
        ("<P> </P>", ""),
    ] {
        assert_eq!(Html::from(html).text(), text);
    }
}

#[test]
fn long_text_is_decoded_whole() {
    let text = "ж€ x".repeat(40_000);
    assert_eq!(
        Html::new(WINDOWS_1251.encode(&text).0, WINDOWS_1251).decode(),
        text
    );
    assert_eq!(Html::from(&*text).text(), text + "\n");
}

#[test]
fn simplified_page_has_only_what_the_device_knows() {
    let html = Html::from(
        "<?xml?><html><head><title>A &amp; B</title><meta charset=x><style>p{}</style></head>\
         <body><section id=s><p align=right class=c><strong>b</strong><br/><a id=n name=n />\
         <dl><dt>t</dt><dd>d</dd></dl></section>",
    );
    assert_eq!(
        html.simplify(),
        "<HTML><HEAD><TITLE>A &amp; B</TITLE></HEAD><BODY><A NAME=\"s\"></A><DIV><P ALIGN=\"RIGHT\">\
         <B>b</B><BR><A NAME=\"n\"></A></P><DIV><DIV>t</DIV><BLOCKQUOTE>d</BLOCKQUOTE></DIV></DIV>\
         </BODY></HTML>\n"
    );
}

#[test]
fn index_follows_the_open_tags() {
    let html =
        Html::from("<p align=center><b>x<br><p><a name=z><a name=a><HR></p></i><UL><LI><BR>");
    assert_eq!(
        HtmlIndex::generate(&html).unwrap().to_string(),
        "[tags 8]\n<HTML> -1\n<BODY> 0\n<P ALIGN=\"center\"> 1\n<B> 2\n<BR> 3\n<P> 1\n<UL> 1\n<BR> 6\n\n\
         [paragraphs 6]\n16 2\n24 4\n27 5\n51 5\n63 6\n71 7\n\n[names 2]\n\"a\" 37\n\"z\" 27\n"
    );
}

#[test]
fn index_may_number_its_tags_in_any_order() {
    let text =
        "[tags 2]\r\n<P> 1\r\n<HTML> -1\r\n[paragraphs 1]\r\n3 0\r\n[names 1]\r\n\"a\" b\" 9";
    let index = HtmlIndex::parse(text.as_bytes()).unwrap();
    assert_eq!(
        (index.nodes()[0].parent, &*index.anchors()[0].name),
        (Some(1), "a\" b")
    );
}

#[test]
fn malformed_index_names_its_line() {
    for (text, line) in [
        (" ", 1),
        ("[tags 1]\n<P> 1\n", 2),
        ("[tags 0]\n\n[paragraphs 1]\n5 0\n", 4),
        ("[tags 0]\n[paragraphs 0]\n[names 1]\n", 4),
        ("[tags 0]\n[paragraphs 0]\n[names 0]\n\"a\" 1\n", 4),
    ] {
        let error = HtmlIndex::parse(text.as_bytes()).unwrap_err();
        assert!(
            matches!(error, Error::BadIndex { line: at, .. } if at == line),
            "{error}"
        );
    }
    assert!(matches!(
        KeyIndex::parse(b"a\t1\nb 2\n"),
        Err(Error::BadIndex { line: 2, .. })
    ));
}

#[test]
fn keys_are_folded_split_and_sorted() {
    let html = Html::from(
        "<P><BIG><B>Œuf; (Rd.)</B> or <B>Łódź</B></BIG> <B>no</B><P> <BIG><B>no</B>\
         <p><big><b>ж<P><BIG><B>STRAßE",
    );
    let index = KeyIndex::generate(&html).unwrap();
    assert_eq!(
        index.to_string(),
        "&#1078;\t78\nlodz\t0\noeuf\t0\nrd\t0\nstrasse\t91\n"
    );
    assert_eq!(KeyIndex::parse(&index.serialize()).unwrap(), index);
}

fn lookup(book: &Book<'_>, word: &str) -> Vec<String> {
    let entries = book.dictionary().unwrap().unwrap().lookup(word).unwrap();
    entries.iter().map(|entry| entry.html.text()).collect()
}

#[test]
fn entry_runs_to_the_next_entry_or_heading() {
    let book = Book::builder()
        .dictionary(true)
        .page(
            "a",
            "<P><BIG><B>Café</B></BIG> one<P>more<H2>Ж</H2><P><BIG><B>Жук</B></BIG> two",
        )
        .page(
            "b",
            "<P><BIG><B>cafe</B></BIG> three<P><BIG><B>cafes</B></BIG> four",
        )
        .build()
        .unwrap();
    assert_eq!(
        lookup(&book, " CAFÈ"),
        ["Café one\n\nmore\n", "cafe three\n"]
    );
    assert_eq!(lookup(&book, "жук"), ["Жук two\n"]);
    assert!(lookup(&book, "caf").is_empty() && lookup(&book, "").is_empty());
    assert!(one_page(STORED, b"").dictionary().unwrap().is_none());
}

#[test]
fn crude_key_counts_only_for_the_word_that_it_came_from() {
    let html = b"<P><BIG><B>c\xE6t</B></BIG><P><BIG><B>ct</B></BIG>";
    let file = file(&[
        ("a.html", STORED, html),
        ("a.hkey", STORED, b"ct\t0\nct\t24\n"),
    ]);
    assert_eq!(lookup(&Book::parse(&file).unwrap(), "cæt"), ["cæt\n"]);
}

#[test]
fn keys_in_the_code_page_of_the_book_are_found() {
    let file = file(&[
        ("a.html", STORED, b"<P>\xC6"),
        ("words.hkey", STORED, b"\xC6\t0\n"),
    ]);
    let mut book = Book::parse(&file).unwrap();
    book.set_encoding(WINDOWS_1251);
    assert_eq!(lookup(&book, "ж"), ["Ж\n"]);
}
