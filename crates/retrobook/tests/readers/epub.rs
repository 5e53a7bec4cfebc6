use retrobook::{Error, Input, ReadOptions, Source, model::Document};

use crate::sketch::{
    Tree, contents, losses, png, read, read_folder, sketch, tree, try_read, zipped,
};

/// The files of a book whose spine has each `.xhtml` file of `files`, which are in `OPS/`.
pub(crate) fn book(metadata: &str, items: &str, files: &[(&str, &str)]) -> Tree {
    let (mut manifest, mut spine) = (items.to_owned(), String::new());
    let mut all = tree(&[(
        "META-INF/container.xml",
        "<container><rootfiles><rootfile full-path='OPS/a.opf'/></rootfiles></container>",
    )]);
    for (id, (path, content)) in files.iter().enumerate() {
        all.insert(format!("OPS/{path}"), content.as_bytes().to_vec());
        if path.ends_with(".xhtml") {
            let nav = if *path == "nav.xhtml" { "nav" } else { "" };
            manifest += &format!(
                "<item id='p{id}' href='{path}' properties='{nav}' media-type='application/xhtml+xml'/>"
            );
            spine += &format!("<itemref idref='p{id}'/>");
        }
    }
    let package = format!(
        "<package version='3.0'><metadata>{metadata}</metadata><manifest>{manifest}</manifest>\
         <spine>{spine}</spine></package>"
    );
    all.insert("OPS/a.opf".into(), package.into());
    all
}

pub(crate) const NCX: &str = "<item id='n' href='a.ncx' media-type='application/x-dtbncx+xml'/>";

fn pages(files: &[(&str, &str)]) -> Document {
    read("a.epub", zipped(&book("", "", files)))
}

fn edit_package(files: &mut Tree, old: &str, new: &str) {
    let package = String::from_utf8(files["OPS/a.opf"].clone()).unwrap();
    files.insert("OPS/a.opf".into(), package.replace(old, new).into());
}

#[test]
fn a_book_is_told_by_its_content_and_read_in_the_order_of_its_spine() {
    let files = book("", "", &[("z.xhtml", "first"), ("a.xhtml", "second")]);
    assert_eq!(sketch(&read("name.bin", zipped(&files))), "first || second");
    assert_eq!(sketch(&read_folder(files)), "first || second");
}

#[test]
fn another_archive_is_foreign_and_a_cut_one_is_damaged() {
    let other = zipped(&tree(&[("a.txt", "text")]));
    assert!(matches!(try_read("a.zip", other), Err(Error::Foreign(_))));
    let whole = zipped(&book("", "", &[("a.xhtml", "text")]));
    let source = Source::bytes("a.epub", &whole[..whole.len() / 2], ReadOptions::default());
    let source = source.unwrap();
    assert_eq!(source.kind().unwrap(), Input::Epub);
    assert!(matches!(source.read(), Err(Error::Damaged(_))));
}

#[test]
fn metadata_names_every_author_and_holds_no_markup() {
    let stated = "<dc:title>Salt & Tide</dc:title><dc:creator>Ann</dc:creator>\
        <dc:creator id='t'>Tom</dc:creator><meta refines='#t' property='role'>trl</meta>\
        <dc:creator opf:role='aut'>Bo</dc:creator><dc:language>en_GB</dc:language>\
        <dc:description>&lt;p&gt;A &lt;i&gt;sea&lt;/i&gt; tale&lt;/p&gt;</dc:description>\
        <dc:identifier>x</dc:identifier><dc:identifier opf:scheme='ISBN'>978</dc:identifier>\
        <dc:date>2004-01-31T10:00:00Z</dc:date>";
    let found = read_folder(book(stated, "", &[("a.xhtml", "text")])).metadata;
    let fields = [
        found.title,
        found.author,
        found.language,
        found.description,
        found.identifier,
        found.date,
    ];
    assert_eq!(
        fields.map(Option::unwrap),
        [
            "Salt & Tide",
            "Ann & Bo",
            "en-GB",
            "A sea tale",
            "978",
            "2004-01-31"
        ]
    );
}

#[test]
fn xhtml_is_read_as_xml_has_it() {
    let page = "<?xml version='1.0'?><!DOCTYPE html [<!ENTITY ship 'Tern'>]><html><head><title/>\
        <script src='a.js'/><style>/*<![CDATA[*/ p &gt; b { font-style: italic } /*]]>*/</style>\
        </head><body><p><a id='x'/>&ship; <![CDATA[a<b]]> <b>c</b></p><blockquote/>\
        <table><tr><td/><td>d</td></tr></table><script>x</script></body></html>";
    assert_eq!(
        sketch(&pages(&[("a.xhtml", page)])),
        "Tern a<b *_c_* | table(, d)"
    );
}

#[test]
fn pages_and_the_package_may_be_utf_16() {
    let mut files = book("<dc:title>Čaj</dc:title>", "", &[("a.xhtml", "<p>čaj</p>")]);
    for content in files.values_mut() {
        let text = format!(
            "\u{FEFF}<?xml version='1.0' encoding='UTF-16'?>{}",
            str::from_utf8(content).unwrap()
        );
        *content = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    }
    let document = read_folder(files);
    assert_eq!(sketch(&document), "čaj");
    assert_eq!(document.metadata.title.unwrap(), "Čaj");
}

#[test]
fn links_find_files_however_they_are_spelled() {
    let document = pages(&[
        (
            "a.xhtml",
            "<a href='sub/CAF%C3%89%201.xhtml#b%C3%A9'>x</a><a href='extra.html'>y</a>",
        ),
        ("sub/café 1.xhtml", "<body id='bé'><p>B</p></body>"),
        ("extra.html", "not in the spine"),
    ]);
    assert_eq!(
        sketch(&document),
        "[x>B][y>not in the spine] || B || not in the spine"
    );
}

#[test]
fn a_link_to_a_lost_place_in_another_page_leads_to_its_top() {
    let links = "<a href='b.xhtml#gone'>x</a><a href='b.xhtml#c'>y</a><a href='#gone'>z</a>";
    let document = pages(&[("a.xhtml", links), ("b.xhtml", "<p>B</p><p id='c'>C</p>")]);
    assert_eq!(sketch(&document), "[x>B][y>C]z || B | C");
    assert!(losses(&document).contains("a.xhtml#gone"));
}

#[test]
fn the_navigation_page_gives_the_contents_and_is_not_shown() {
    let nav = "<body><h1>Contents</h1><nav epub:type='landmarks'><ol><li><a href='a.xhtml'>No</a></li></ol></nav>\
        <nav epub:type='toc'><ol><li><span>Part</span><ol><li><a href='a.xhtml'><b>O</b>ne</a></li>\
        <li><a href='a.xhtml#s'>Two</a></li></ol></li><li><a href='a.xhtml#gone'>Three</a></li>\
        <li><a href='nav.xhtml'>Contents</a></li></ol></nav></body>";
    let text = "<p>A</p><section id='s'><p>B</p></section>";
    let document = pages(&[("nav.xhtml", nav), ("a.xhtml", text)]);
    assert_eq!(sketch(&document), "A | B");
    assert_eq!(
        contents(&document),
        ["Part>A", ".One>A", ".Two>B", "Three>A"]
    );
    assert_eq!(losses(&document), "");
}

#[test]
fn an_ncx_gives_the_contents_unless_it_only_says_start() {
    let point = |label: &str, inner: &str| {
        format!(
            "<navPoint><navLabel><text>{label}</text></navLabel><content src='a.xhtml'/>{inner}</navPoint>"
        )
    };
    let listed = |points: String| {
        let ncx =
            format!("<ncx><docTitle><text>T</text></docTitle><navMap>{points}</navMap></ncx>");
        contents(&read_folder(book(
            "",
            NCX,
            &[("a.xhtml", "<h1>H</h1>"), ("a.ncx", &ncx)],
        )))
    };
    assert_eq!(
        listed(point("A &amp; B", &point("C", ""))),
        ["A & B>H", ".C>H"]
    );
    assert_eq!(listed(point("Start", "")), ["H>H"]);
}

#[test]
fn the_cover_is_found_in_each_way_and_held_once() {
    let wrapper = "<svg:svg><svg:image width='9' height='9' xlink:href='c.png'/></svg:svg>";
    let item = |more| format!("<item id='c' href='c.png' media-type='image/png' {more}/>");
    for (metadata, item, guide) in [
        ("", item("properties='cover-image'"), ""),
        ("<meta name='cover' content='c'/>", item(""), ""),
        ("<meta name='cover' content='c.png'/>", item(""), ""),
        (
            "",
            item(""),
            "<guide><reference type='cover' href='c.xhtml'/></guide>",
        ),
    ] {
        let mut files = book(
            metadata,
            &item,
            &[("c.xhtml", wrapper), ("a.xhtml", "text")],
        );
        edit_package(&mut files, "</spine>", &format!("</spine>{guide}"));
        files.insert("OPS/c.png".into(), png(2));
        let document = read_folder(files);
        assert_eq!(sketch(&document), "<OPS/c.png> || text");
        assert_eq!(
            document.image(document.cover.unwrap()).unwrap().data,
            png(2)
        );
        assert_eq!(
            (document.images.len(), losses(&document)),
            (1, String::new())
        );
    }
}

#[test]
fn a_note_in_the_middle_of_a_chapter_is_taken_out_of_it() {
    let page = "<style>aside { display: none }</style><blockquote><p>a<a id='r' href='#n'>1</a></p>\
        <aside id='n' epub:type='footnote'><p><a href='#r'>1</a>. First</p><p>Second</p></aside>\
        <p>b</p></blockquote>";
    assert_eq!(
        sketch(&pages(&[("a.xhtml", page)])),
        "quote(a1^(First | Second) | b)"
    );
}

#[test]
fn endnotes_leave_no_empty_page_and_keep_the_numbers_of_those_that_stay() {
    let text = "<p>a<a id='r' href='n.xhtml#n1' role='doc-noteref'>1</a></p>";
    let notes = |more: &str| {
        let page = format!(
            "<section role='doc-endnotes'><h2>Notes</h2><ol><li id='n1'><p>First \
             <a href='a.xhtml#r' role='doc-backlink'>↩</a></p></li>{more}</ol></section>"
        );
        sketch(&pages(&[("a.xhtml", text), ("n.xhtml", &page)]))
    };
    assert_eq!(notes(""), "a1^(First)");
    assert_eq!(
        notes("<li id='n2'>Unused</li>"),
        "a1^(First) || ## Notes | Decimal2(Unused)"
    );
}

#[test]
fn a_link_that_opens_a_note_stays_if_it_has_words() {
    let page = "<h1 id='h'>H</h1><p>a<a href='#n'>1</a></p>\
        <aside id='n' role='doc-footnote'><a href='#h'>Chapter 1</a> has more</aside>";
    assert_eq!(
        sketch(&pages(&[("a.xhtml", page)])),
        "# H | a1^([Chapter 1>H] has more)"
    );
}

#[test]
fn a_missing_page_is_reported_and_the_rest_is_read() {
    let mut files = book("", "", &[("a.xhtml", "A"), ("b.xhtml", "B")]);
    files.remove("OPS/a.xhtml");
    let document = read_folder(files.clone());
    assert_eq!(sketch(&document), "B");
    assert!(losses(&document).contains("a.xhtml") && document.damage().is_none());
    files.remove("OPS/b.xhtml");
    let none_left = try_read("a.epub", zipped(&files));
    assert!(matches!(none_left, Err(Error::Damaged(_))));
}

#[test]
fn a_package_need_not_be_well_formed() {
    for (stated, title) in [
        ("<dc:title>1 < 2</dc:title>", "1 < 2"),
        ("<dc:title><i>Salt</i><br>Tide</dc:title>", "Salt Tide"),
        ("<dc:title><![CDATA[A & B]]></dc:title>", "A & B"),
        ("<dc:Title>Caf&eacute;</dc:Title>", "Café"),
        ("<meta name=a content=b><dc:title>T</dc:title>", "T"),
        ("<dc:rights/><dc:subject>S<dc:title>T</dc:title>", "T"),
    ] {
        let document = read_folder(book(stated, "", &[("a.xhtml", "text")]));
        assert_eq!(sketch(&document), "text");
        assert_eq!(document.metadata.title.unwrap(), title);
    }
}

#[test]
fn without_a_spine_the_manifest_gives_the_order() {
    let mut files = book("", "", &[("z.xhtml", "Z"), ("a.xhtml", "A")]);
    edit_package(&mut files, "<itemref", "<nothing");
    assert_eq!(sketch(&read_folder(files)), "Z || A");
}

#[test]
fn items_that_share_an_id_are_all_found() {
    let picture = "<item id='p0' href='a.png' media-type='image/png'/>";
    let pages = [("a.xhtml", "A"), ("b.xhtml", "B"), ("c.xhtml", "C")];
    let mut files = book("<meta name='cover' content='p0'/>", picture, &pages);
    files.insert("OPS/a.png".into(), png(2));
    edit_package(&mut files, "'p2'", "'p1'");
    let document = read_folder(files);
    assert_eq!(sketch(&document), "A || B || C");
    assert!(document.cover.is_some() && document.losses.is_empty());
}

#[test]
fn a_chapter_that_only_the_contents_name_is_read() {
    let ncx =
        "<navMap><navPoint><navLabel>Two</navLabel><content src='b.html'/></navPoint></navMap>";
    let files = [("a.xhtml", "A"), ("b.html", "B"), ("a.ncx", ncx)];
    let document = read_folder(book("", NCX, &files));
    assert_eq!(sketch(&document), "A || B");
    assert_eq!(contents(&document), ["Two>B"]);
}

#[test]
fn the_notes_of_docutils_and_docbook_lose_only_their_labels() {
    for note in [
        "<dl class='footnote'><dt class='label' id='n'><a href='#r'>1</a></dt><dd>Note</dd></dl>",
        "<aside class='footnote' id='n' role='note'><span class='label'>[1]</span>\
         <span class='backrefs'>(<a href='#r'>1</a>,<a href='#r'>2</a>)</span><p>Note</p></aside>",
        "<div id='n' class='footnote'><p><a href='#r'><sup>[1] </sup></a>Note</p></div>",
        "<div class='footnote'><hr/><ol><li id='n'>Note</li></ol></div>",
    ] {
        let page = format!("<p>a<a id='r' href='#n'>1</a></p>{note}<p>b</p>");
        assert_eq!(sketch(&pages(&[("a.xhtml", &page)])), "a1^(Note) | b");
    }
}

#[test]
fn a_hidden_note_that_precedes_its_reference_is_shown() {
    let page = "<aside id='n' epub:type='footnote' hidden=''>Note</aside><p><a href='#n'>1</a></p>";
    assert_eq!(sketch(&pages(&[("a.xhtml", page)])), "Note | [1>Note]");
}

#[test]
fn drm_is_refused_and_obfuscated_fonts_are_not() {
    let with = |algorithm: &str, uri: &str| {
        let list = format!(
            "<encryption><e:EncryptedData><e:EncryptionMethod Algorithm='{algorithm}'/><e:CipherData>\
             <e:CipherReference URI='{uri}'/></e:CipherData></e:EncryptedData></encryption>"
        );
        let mut files = book("", "", &[("a.xhtml", "<p>text</p>")]);
        files.insert("META-INF/encryption.xml".into(), list.into());
        try_read("a.epub", zipped(&files))
    };
    assert_eq!(
        sketch(&with("http://www.idpf.org/2008/embedding", "OPS/f.dat").unwrap()),
        "text"
    );
    let error = with("http://www.w3.org/2001/04/xmlenc#aes128-cbc", "OPS/a.xhtml").unwrap_err();
    assert!(matches!(error, Error::Encrypted) && error.to_string().contains("DRM"));
}
