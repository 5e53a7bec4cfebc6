//! Early Mobipocket books: telling them from plain text, and their metadata.

mod bytes;

use bytes::*;
use bytes_util::palm::Kind;
use palmdoc::{Builder, Document, Error};

fn builder(text: &str) -> Builder {
    Document::builder().title("t").text(text)
}

fn build(text: &str) -> Document<'static> {
    builder(text).build().unwrap()
}

fn reopened(document: &Document<'_>) -> Document<'static> {
    let bytes = document.serialize().unwrap();
    Document::parse(&bytes).unwrap().into_owned()
}

/// What each `filepos` of the document points at.
fn link_targets(document: &Document<'_>) -> Vec<Vec<u8>> {
    let raw = document.raw_text().unwrap();
    let source = String::from_utf8_lossy(&raw);
    let links = source.split("filepos=").skip(1);
    let targets = links.map(|link| link.trim_start_matches('"')[..10].parse().unwrap());
    targets.map(|at: usize| raw[at..at + 12].to_vec()).collect()
}

#[test]
fn html_needs_no_html_tag() {
    for text in [
        "<h1>Orchard</h1><p>It rained. <i>Yes</i>.</p>",
        "Orchard<br>by A. Writer<br><hr><h2>One</h2><p>It rained.",
        "Orchard\r\n\r\n<HTML>\r\n<BODY>\r\n<P>It rained\r\nall day.\r\n\r\n<P>It stopped.",
        "<p>One paragraph.</p>",
        "It rained.<BR>\nIt stopped.<br/>\n",
        "<pre>\nIt rained.\n\nIt stopped.\n\nIt rained.\n</pre>",
    ] {
        assert!(!build(text).text().unwrap().contains('<'), "{text}");
    }
}

#[test]
fn a_text_that_talks_about_tags_is_not_html() {
    for text in [
        "<html> is the first tag of a page.\n",
        "<p> starts a paragraph, and <br> ends a line.\n",
        "Use <p>, <br> or <hr>, and put them in \"<body>\".\n",
        "A page\n\nIt is short. Type this:\n\n<html>\n<body>\n<p>Hi</p>\n</body>\n</html>\n\nSave it.\n",
        &format!(
            "A list\n<html><body>{}</body></html>\nSave it.",
            "<li>x".repeat(30)
        ),
        &format!(
            "Lists\n\nBy me\n\nThey help.\n\nHere is one.\n{}",
            "<li>x".repeat(30)
        ),
        "It rained <i>all</i> day.\nIt <b>stopped</b>.\n",
        "It rained.<br>\n\nIt stopped.\n\nIt rained.\n\nIt stopped.<br>\n",
        "From: <p@example.com>\n<Anna> hello\n<Ben> hello\n",
    ] {
        assert_eq!(build(text).text().unwrap(), text);
    }
}

#[test]
fn gives_every_author_the_isbn_date_language_and_cover() {
    let bytes = testdata("mobi-html-metadata.prc");
    let metadata = Document::parse(&bytes).unwrap().metadata();
    assert_eq!(metadata.title.unwrap(), "Orchard");
    assert_eq!(metadata.authors, ["A. Writer", "B. Helper"]);
    assert_eq!(metadata.isbn.unwrap(), "0-306-40615-2");
    assert_eq!(metadata.identifier.unwrap(), "10.0000/x.1");
    assert_eq!(metadata.date.unwrap(), "2004-01-01");
    assert_eq!(metadata.language.unwrap(), "en-us");
    assert_eq!(metadata.cover, Some(1));
}

#[test]
fn fields_after_a_long_description_are_found() {
    let head = format!(
        "<html><head><dc:Description><p>{}</p></dc:Description><dc:Subject></dc:Subject>\
         <dc:Identifier>urn:isbn:0306406152</dc:Identifier><dc:Source>Ebb &amp; flow</dc:Source>\
         </head><body><dc:Creator>Nobody</dc:Creator>",
        "x".repeat(9000)
    );
    let metadata = build(&head).metadata();
    assert_eq!(metadata.description.unwrap().len(), 9000);
    assert_eq!(metadata.isbn.unwrap(), "0306406152");
    assert_eq!(metadata.other, [("source".into(), "Ebb & flow".into())]);
    assert_eq!([metadata.authors, metadata.subjects], [[""; 0]; 2]);
}

#[test]
fn a_mobi_header_gives_its_metadata_and_refuses_to_leave_it_stale() {
    let bytes = edited(&testdata(MOBI), |book| {
        book.header.kind = Kind(*b"TEXtREAd")
    });
    let mut document = Document::parse(&bytes).unwrap();
    assert_eq!(document.metadata().title.unwrap(), "The Causeway");
    assert_eq!(document.author().unwrap(), "The retrobook developers");
    assert!(matches!(
        document.set_title("New"),
        Err(Error::FixedMetadata(_))
    ));
    assert_eq!(document.serialize().unwrap(), bytes);
}

#[test]
fn a_new_title_or_author_takes_links_and_bookmarks_along() {
    let bytes = testdata("mobi-html-metadata.prc");
    let mut original = Document::parse(&bytes).unwrap();
    original.add_bookmark("Two", 1095).unwrap();
    original.set_reading_position(502).unwrap();
    let marked = |document: &Document<'_>| {
        let places = [
            document.bookmarks()[0].offset,
            document.reading_position().unwrap(),
        ];
        places.map(|at| document.read_range(at..at + 20).unwrap())
    };
    // The long author needs another record.
    for (title, author) in [
        ("O", "Zoë 灯"),
        ("Ebb & <flow> at the café", &"a".repeat(5000)),
    ] {
        let mut document = original.clone();
        document.set_title(title).unwrap();
        document.set_author(author).unwrap();
        let document = reopened(&document);
        let metadata = document.metadata();
        assert_eq!(
            [document.title().unwrap(), metadata.title.unwrap()],
            [title; 2]
        );
        assert_eq!(metadata.authors, [author]);
        assert_eq!(metadata.cover, Some(1));
        assert_eq!(link_targets(&document), link_targets(&original));
        assert_eq!(marked(&document), marked(&original));
        assert_eq!(document.text().unwrap(), original.text().unwrap());
        assert_eq!(document.validate(), []);
    }
}

#[test]
fn an_author_is_added_wherever_there_can_be_a_head() {
    for text in [
        "<html>Words",
        "<html><head></head>Words",
        "<head><dc-metadata></head>Words",
    ] {
        let mut document = build(text);
        document.set_author("A. Writer").unwrap();
        assert_eq!(document.author().unwrap(), "A. Writer");
        assert_eq!(document.text().unwrap(), "Words\n");
    }
    assert!(matches!(
        build("Words").set_author("A"),
        Err(Error::NoAuthor)
    ));
}

#[test]
fn a_title_that_would_break_a_link_changes_nothing() {
    let mut document = build("<html><head><dc:Title>t</dc:Title></head><a filepos=99>");
    let original = document.clone();
    assert!(matches!(
        document.set_title("Longer"),
        Err(Error::FixedMetadata(_))
    ));
    assert_eq!(document, original);
}

#[test]
fn images_keep_their_numbers_around_another_record() {
    let gif = b"GIF89a, with nothing to show\0;";
    let builder = builder("<html>")
        .image(*gif)
        .trailing_record([])
        .image(*gif);
    let document = builder.build().unwrap();
    assert!(document.images().map(|image| image.recindex()).eq([1, 3]));
}
