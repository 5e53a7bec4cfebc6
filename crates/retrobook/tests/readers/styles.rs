use crate::sketch::{page, read_among, sketch, tree};

fn styled(css: &str, html: &str) -> String {
    page(&format!("<style>{css}</style>{html}"))
}

#[test]
fn the_cascade_goes_by_importance_then_specificity_then_order() {
    let css = "#a { font-style: normal } .i { font-style: italic } p { font-style: normal }
               .b { font-weight: bold !important } .x { font-weight: bold } .y { font: 1em/2 serif }";
    let html = "<p class=i>a<p class=i id=a>b<p class=i style='font-style:normal'>c\
                <p class=b style='font-weight:normal'>d<p class='y x'>e";
    assert_eq!(styled(css, html), "_a_ | b | c | *d* | e");
}

#[test]
fn normal_undoes_italics_and_weight() {
    let css = "i > em { font-style: normal } b { font-weight: normal; font-variant: small-caps }";
    assert_eq!(styled(css, "<i>a<em>b</em>c</i><b>d</b>"), "_a_b_c_=d=");
}

#[test]
fn selectors_see_ancestors_siblings_and_epub_types() {
    let css = "@namespace epub 'x'; div p, h1 + p, li:first-child, [epub|type~='z:poem'], \
               a:hover, p:last-child, p::first-letter { font-style: italic }";
    let html = "<h1>t</h1><p>a<p>b<div><blockquote><p>c</blockquote></div>\
                <ul><li>d<li>e</ul><p epub:type='x z:poem'>f";
    assert_eq!(
        styled(css, html),
        "# t | _a_ | b | quote(_c_) | list(_d_; e) | _f_"
    );
}

#[test]
fn a_rule_that_cannot_be_read_costs_only_itself() {
    let css = "/* } */ @font-face { src: url(a;b) } .a { x: '}'; ?; font-style: italic }
               @media print { p { display: none } } @media screen { .b { font-weight: 700 } }
               $ { y: z } .c { text-align: center }";
    assert_eq!(
        styled(css, "<p class=a>a<p class=b>b<p class=c>c"),
        "_a_ | *b* | {center}c"
    );
}

#[test]
fn sheets_are_linked_imported_or_written_anywhere_in_the_page() {
    let files = tree(&[
        (
            "a.html",
            "<link rel=stylesheet href=css/a.css><link rel='alternate stylesheet' href=off.css>\
             <p class=a>a<p class=b>b<p class=c>c</p><style>.c { display: none }</style>",
        ),
        (
            "css/a.css",
            "@import url('b.css'); .a { font-weight: normal }",
        ),
        ("css/b.css", "@import 'a.css'; .a, .b { font-weight: bold }"),
        ("off.css", "p { display: none }"),
    ]);
    assert_eq!(sketch(&read_among("a.html", files)), "a | *b*");
}

#[test]
fn margins_add_up_and_fractions_of_an_em_neither_vanish_nor_grow() {
    let html = "<p style='margin-left:.4em'>a<p style='text-indent:1.5em'>b</p>\
                <div style='margin:0 2em'><p style='padding-left:1em;text-indent:-1em'>c</div>\
                <p style='margin-left:10%'>d<p style='margin-left:900em'>e";
    assert_eq!(
        page(html),
        "{left 6px}a | {indent 24px}b | {left 3em}{indent -1em}c | {left 10%}d | {left 20em}e"
    );
}

#[test]
fn what_every_paragraph_has_is_left_to_the_writer() {
    let css = "body { margin: 5%; font-family: Arial } h1 { font: bold 2em Arial }
               p { margin: 0; text-indent: 1.2em; text-align: justify; font-size: .8em }
               h1 + p { text-indent: 0 } .break { margin-top: 1em } .c { text-align: center }";
    let html = "<body><h1><b>T</b></h1><p>a<p>b<p>c<p class=break>d<p>e<p>&nbsp;<p>f<p class=c>g";
    assert_eq!(
        styled(css, html),
        "# T | a | b | c | {above 2em}d | e | {above 2em}f | {center}g"
    );
}

#[test]
fn spans_that_are_blocks_make_lines_of_verse() {
    let css = "span { display: block; padding-left: 1em; text-indent: -1em } br { display: none }
               .in { margin-left: 2em }";
    let html = "<h2><span>I</span> <span>Tide</span></h2><p><span>a</span><br> <span>b<br></span>\
                <span class=in>c</span></p><p><span>d</span></p>";
    assert_eq!(
        styled(css, html),
        "## I/Tide | a/b | {above 0em}{left 2em}c | d"
    );
}

#[test]
fn a_drop_cap_stays_in_its_word() {
    let css = "span { float: left; display: block; font-size: 300% }";
    assert_eq!(styled(css, "<p><span>A</span>lice"), "Alice");
}

#[test]
fn page_breaks_and_fixed_white_space_count() {
    let css =
        "h2 { page-break-before: always } .end { break-after: page } .code { white-space: pre }
               code { white-space: pre-wrap }";
    let html = "<p>a <code>x</code><h2>b</h2><p class=end>c<div class=code>d  e\n f</div>";
    assert_eq!(
        styled(css, html),
        "a `x` | PAGE | ## b | c | PAGE | pre d  e/ f"
    );
}

#[test]
fn only_what_is_called_hidden_is_invisible() {
    let css = "b { visibility: initial } i { visibility: collapse }";
    assert_eq!(styled(css, "<b>a</b><i>b</i>"), "*a*");
}

#[test]
fn spans_that_are_rows_items_or_cells_do_not_run_together() {
    let css = "i { display: table-row } b { display: list-item }";
    assert_eq!(styled(css, "<p><i>a</i><b>b</b>c"), "_a_/*b*/c");
    let css = "span { display: table-cell }";
    assert_eq!(styled(css, "<span>a</span><span>b</span>"), "a b");
}
