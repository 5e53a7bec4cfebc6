//! From each kind of markup to each output, through the library.

use pulldown_cmark::{Event, Options, Parser, Tag};
use retrobook::{
    Book, Output,
    model::{Document, LossKind},
};

fn document(bytes: Vec<u8>) -> Document {
    Book::parse(&bytes).unwrap().to_document().unwrap()
}

fn plain(text: &str) -> Document {
    let book = palmdoc::Document::builder().title("T").text(text).build();
    document(book.unwrap().serialize().unwrap())
}

fn html(body: &str) -> Document {
    plain(&format!("<html><body>{body}"))
}

fn pml(source: &str) -> Document {
    let book = ereader_pdb::Book::builder()
        .title("T")
        .source(source)
        .build();
    document(book.unwrap().serialize().unwrap())
}

fn written(document: &Document, output: Output) -> String {
    let mut bytes = Vec::new();
    document.export(output, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The markup of the first section, on one line.
fn body(document: &Document) -> String {
    let page = written(document, Output::Html).replace(">\n", ">");
    let (_, rest) = page.split_once("<section>").unwrap();
    rest.split_once("</section>").unwrap().0.to_owned()
}

fn contents(document: &Document) -> Vec<(usize, &str)> {
    document
        .contents
        .iter()
        .map(|entry| (entry.depth, &*entry.title))
        .collect()
}

fn losses(document: &Document) -> Vec<(LossKind, usize)> {
    document
        .losses
        .iter()
        .map(|loss| (loss.kind, loss.count))
        .collect()
}

#[test]
fn sloppy_html_becomes_well_formed() {
    for (sloppy, tidy) in [
        ("<P>a<P>b</A></BR>", "<p>a</p><p>b</p>"),
        (
            "<b>a<i>b</b>c</i>",
            "<p><b>a</b><b><i>b</i></b><i>c</i></p>",
        ),
        ("<p><b>a</p><p>b", "<p><b>a</b></p><p><b>b</b></p>"),
        ("a\n  b<br>c<br><br>d", "<p>a b<br/>c</p><p>d</p>"),
        ("&alpha; &#150; &amp &x;", "<p>α – &amp; &amp;x;</p>"),
        (
            "<ul>a<li>b<ul><li>c</ul></ul>d",
            "<ul><li><p>a</p></li><li><p>b</p><ul><li><p>c</p></li></ul></li></ul><p>d</p>",
        ),
        (
            "<table><td colspan=2><b>a<tr><th>b</table>",
            "<table><tbody><tr><td colspan=\"2\"><p><b>a</b></p></td></tr><tr><th><p>b</p></th></tr></tbody></table>",
        ),
        ("<pre>\n a  b\n\nc</pre>", "<pre> a  b\n\nc</pre>"),
        (
            "<title>never closed<p>kept",
            "<p>never closed</p><p>kept</p>",
        ),
    ] {
        assert_eq!(body(&html(sloppy)), tidy);
    }
}

#[test]
fn thousands_of_unclosed_tags_are_not_deep_nesting() {
    let document = html(&"<div><font size=3>word ".repeat(3000));
    assert_eq!(
        written(&document, Output::Text).matches("word").count(),
        3000
    );
}

#[test]
fn a_background_fills_a_paragraph_only_if_all_of_its_text_has_it() {
    let marked = "<span style=background:yellow>a</span>";
    assert!(body(&html(marked)).contains("background-color:#ffff00\">a</p>"));
    assert!(body(&html(&format!("{marked}b"))).starts_with("<p><span"));
}

#[test]
fn a_file_position_counts_stored_bytes_not_characters() {
    let start = "<html><body><a filepos=0000000051>éééééé</a><p>x</p><p>target";
    let at = start.chars().count() - "<p>target".len();
    let document = plain(&start.replace("51", &at.to_string()));
    assert!(body(&document).starts_with("<p><a href=\"#a0\">"));
    assert!(body(&document).ends_with("<p><span id=\"a0\"></span>target</p>"));
}

#[test]
fn the_contents_come_from_a_contents_page_or_else_from_headings() {
    let headings = "<h2 id=a>One</h2><h4>Sub</h4><h2>Two</h2>";
    assert_eq!(
        contents(&html(headings)),
        [(0, "One"), (1, "Sub"), (0, "Two")]
    );
    let page =
        format!("<reference type=toc filepos=43><a href=#a>First</a><mbp:pagebreak/>{headings}");
    assert_eq!(contents(&html(&page)), [(0, "First")]);
}

#[test]
fn nothing_that_runs_gets_through() {
    let document = html(
        "<script>alert(1)</script><p onclick=alert(2) style='color:red\"onload=alert(3)'>\
         &lt;script&gt;<a href=' JaVaScRiPt:alert(4)'>a</a><a href='data:text/html,alert(5)'>b</a>\
         <a href='http://example.org/\"><x'>c</a><img src=x onerror=alert(6)><iframe src=y></iframe>",
    );
    for output in [Output::Html, Output::Markdown] {
        let text = written(&document, output);
        assert!(text.contains("&lt;script&gt;") && text.contains("example.org/%22%3E%3Cx"));
        assert!(
            !["alert", "<script", "<iframe", "<x"]
                .iter()
                .any(|bad| text.contains(bad)),
            "{text}"
        );
    }
    assert_eq!(
        losses(&document),
        [
            (LossKind::Other, 2),
            (LossKind::Link, 2),
            (LossKind::Image, 1)
        ]
    );
}

#[test]
fn a_markdown_parser_reads_text_back_as_text() {
    let lines = [
        "# a",
        "- b",
        "1. c",
        "> d",
        "===",
        "```",
        "~~~",
        "*e* _f_ `g` ~~h~~ \\",
        "<b>&amp;",
        "[i](javascript:j) ![k](l)",
        "[m]: n",
        "| o | p |",
    ];
    let escaped = lines.map(|line| line.replace('&', "&amp;").replace('<', "&lt;"));
    let markdown = written(&html(&escaped.join("<p>")), Output::Markdown);
    let mut read = Vec::new();
    for event in Parser::new_ext(&markdown, Options::all()).skip(3) {
        match event {
            Event::Start(Tag::Paragraph) => read.push(String::new()),
            Event::Text(text) => *read.last_mut().unwrap() += &text,
            Event::End(_) => {}
            other => panic!("{other:?} in {markdown}"),
        }
    }
    assert_eq!(read, lines);
}

#[test]
fn markdown_keeps_structure_and_reports_the_rest() {
    let document = html(
        "<b>a </b>b<i>(c)</i>d<center>e</center><ol start=3><li>f<ul><li>g</ul><li>h</ol>\
         <blockquote>i<p>j</blockquote><table><tr><th>k<th>l<tr><td>m<td></table>",
    );
    let mut bytes = Vec::new();
    let lost = document.export(Output::Markdown, &mut bytes).unwrap();
    assert_eq!(
        String::from_utf8(bytes).unwrap(),
        "# T\n\n**a** b<i>(c)</i>d\n\ne\n\n3. f\n\n   - g\n4. h\n\n> i\n>\n> j\n\n\
         | k | l |\n| --- | --- |\n| m | |\n"
    );
    assert_eq!(lost[0].kind, LossKind::Formatting);
}

#[test]
fn pml_switches_become_styles_chapters_and_notes() {
    let document = pml(
        "\\xOne\nmore\\x\n\\ia\\Bb\\ic\\B \\Fn=\"n\"see\\Fn\n\\X2Deep\\X2\n\\C0=\"Hidden\"\\cend\n\\c\n\
         <footnote id=\"n\">\nA note.\n</footnote>\n",
    );
    assert_eq!(
        contents(&document),
        [(0, "One more"), (1, "Deep"), (0, "Hidden")]
    );
    let body = body(&document);
    assert!(body.contains("<i>a</i><b><i>b</i></b><b>c</b>"), "{body}");
    assert!(body.contains("text-align:center"), "{body}");
    let text = written(&document, Output::Text);
    assert!(
        text.contains("abc see[1]\n") && text.ends_with("\n[1] A note.\n"),
        "{text}"
    );
}

#[test]
fn pml_tabs_line_up_and_a_caption_stands_above_its_table() {
    assert_eq!(
        body(&pml("\\T=\"10%\"a\\T=\"40%\"b")),
        "<p style=\"text-indent:10%\"><span class=\"column\" style=\"min-width:30%\">a&#160;</span>b</p>"
    );
    assert!(body(&html("<table><caption>a<tr><td>b")).starts_with("<p>a</p><table>"));
}

#[test]
fn amb_keeps_its_columns_and_a_dead_link_becomes_text() {
    let article = "┌──┐  %lNEXT.AMA:on%t %lgone:off\n└──┘  <http://example.org>\n";
    let builder = amb::Archive::builder()
        .article("index.ama", article)
        .article("next.ama", "%hEnd\n");
    let document = document(builder.build().unwrap().serialize().unwrap());
    assert_eq!(
        body(&document),
        "<pre><span id=\"a2\"></span>┌──┐  <a href=\"#a0\">on</a> off\n\
         └──┘  &lt;<a href=\"http://example.org\">http://example.org</a>&gt;</pre>"
    );
    assert_eq!(contents(&document), [(0, "index"), (0, "End")]);
    assert_eq!(losses(&document), [(LossKind::Link, 1)]);
}

#[test]
fn text_that_was_wrapped_for_a_screen_flows_again_but_verse_does_not() {
    let line = "the tide came in over the flats and the birds went up ahead of it\n";
    let document = plain(&format!(
        "{}and settled.\nA short line,\nand another.\n",
        line.repeat(12)
    ));
    let text = written(&document, Output::Text);
    let lengths: Vec<usize> = text.lines().map(|line| line.split(' ').count()).collect();
    assert_eq!(lengths, [15 * 12 + 2, 3, 2]);
}

#[test]
fn bookmarks_become_the_contents() {
    let builder = palmdoc::Document::builder()
        .title("T")
        .text("é\r* Marked\r\nlast\n<*>\n");
    let document = document(
        builder
            .bookmark("Stored", "é\r* Marked\r\n".len())
            .build()
            .unwrap()
            .serialize()
            .unwrap(),
    );
    assert_eq!(contents(&document), [(0, "Marked"), (0, "Stored")]);
    assert!(
        body(&document).ends_with("<span id=\"a1\"></span>last</p>"),
        "{}",
        body(&document)
    );
}

#[test]
fn an_edit_that_moves_the_text_shows_in_the_document() {
    let text = "<html><head><metadata><dc-metadata><dc:Title>T</dc:Title><dc:Creator>A</dc:Creator>\
        </dc-metadata></metadata></head><body><p>First words</p><p>Second</p><p>Third</p><p>Last</p>";
    let builder = palmdoc::Document::builder().title("T").text(text);
    let builder = builder.bookmark("Second", text.find("<p>Second").unwrap());
    let file = builder.build().unwrap().serialize().unwrap();
    for edit in [Book::set_title, Book::set_author] {
        let mut book = Book::parse(&file).unwrap();
        edit(&mut book, "A much longer name").unwrap();
        assert_ne!(book.raw_text().unwrap(), text.as_bytes());
        let saved = document(book.serialize().unwrap());
        assert_eq!(book.to_document().unwrap(), saved);
    }
}
