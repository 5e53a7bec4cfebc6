//! From ordinary HTML to the little that the device knows.

use alloc::{borrow::Cow, format, string::String, vec::Vec};

use super::{Element, Event, Html, Tag, escape, hidden::shown, quote};

/// Attributes that the device takes on any tag, or that can be passed over without a loss.
const HARMLESS: [&str; 8] = [
    "align", "alt", "class", "lang", "new-page", "width", "xml:lang", "xmlns",
];

impl Html<'_> {
    /// Whether the page is wholly in the device's HTML, so that it means the same there as it is:
    /// each tag is an [`Element`], and no attribute that the device lacks changes what is shown or
    /// linked. End tags may be missing, as the builder adds them.
    ///
    /// ```
    /// use rocketbook::Html;
    ///
    /// assert!(Html::from("<p align=center><b>So</b><hr new-page>").fits_device());
    /// assert!(!Html::from("<p><em>So</em>").fits_device());
    /// assert!(!Html::from("<p style='display: none'>So").fits_device());
    /// ```
    pub fn fits_device(&self) -> bool {
        self.tags().all(|tag| {
            let is_harmless = |name: &str| {
                let mut names = device_attributes(tag.element()).iter().chain(&HARMLESS);
                names.any(|known| name.eq_ignore_ascii_case(known))
            };
            tag.element() != Element::Other
                && (tag.element() == Element::Meta
                    || tag.attributes().all(|(name, _)| is_harmless(&name)))
        })
    }

    /// The page with only the tags and attributes that the device knows, in upper case.
    ///
    /// `<em>`, `<strong>` and their like become the styles that they stand for. Sections, table
    /// rows and definition lists become `<DIV>` and `<BLOCKQUOTE>`. Each `id` becomes an
    /// `<A NAME>`, the only target that the device can link to. Other tags go and their text stays;
    /// scripts, style sheets, comments and hidden elements go altogether. End tags that the page
    /// leaves out are added.
    ///
    /// ```
    /// let page = rocketbook::Html::from("<p id=a class=b><em>So</em> &mdash; <span>there</span>");
    /// assert!(page.simplify().contains(r#"<A NAME="a"></A><P><I>So</I> — there"#));
    /// ```
    pub fn simplify(&self) -> String {
        let (mut title, mut head, mut body) = (String::new(), String::new(), String::new());
        let mut in_title = false;
        let mut large_fonts = Vec::new();
        let source = shown(self).replace('\u{FEFF}', "");
        for event in Html::from(&*source).events() {
            match event {
                Event::Start(tag) if tag.is("font") && tag.has_content() => {
                    open(&mut body, &tag);
                    large_fonts.push(is_large(&tag));
                    body.extend(is_large(&tag).then_some("<BIG>"));
                }
                Event::End(tag) if tag.is("font") => {
                    body.extend((large_fonts.pop() == Some(true)).then_some("</BIG>"));
                }
                Event::Text(text) if in_title => title.push_str(&escape(&text)),
                Event::Text(text) => body.push_str(&escape(&text)),
                Event::Start(tag) => {
                    in_title = tag.element() == Element::Title && !tag.is_self_closing();
                    match tag.element() {
                        Element::Meta if tag.attribute("name").is_some() => open(&mut head, &tag),
                        Element::Meta => {}
                        _ => open(&mut body, &tag),
                    }
                }
                Event::End(tag) => {
                    in_title = false;
                    close(&mut body, &tag);
                }
            }
        }
        let body = body.trim_ascii();
        format!("<HTML><HEAD><TITLE>{title}</TITLE>{head}</HEAD><BODY>{body}</BODY></HTML>\n")
    }
}

fn open(out: &mut String, tag: &Tag<'_>) {
    // The anchor comes first, so that nothing parts the `<P><BIG><B>` of a dictionary entry.
    if let Some(id) = tag.attribute("id")
        && (tag.element() != Element::Anchor || tag.attribute("name").as_ref() != Some(&id))
    {
        out.extend(["<A NAME=", &quote(&id), "></A>"]);
    }
    let Some(name) = device_name(tag) else {
        out.extend(tag.is_cell().then_some(' '));
        return;
    };
    out.extend(["<", &name]);
    if tag.is_new_page() {
        out.push_str(" SIZE=\"0\">");
        return;
    }
    for attribute in device_attributes(tag.element()) {
        if let Some(value) = tag.attribute(attribute) {
            out.extend([" ", attribute, "=", &quote(&value)]);
        }
    }
    if let Some(align) = tag.align().and_then(|_| tag.attribute("align")) {
        out.extend([" ALIGN=", &quote(&align.trim().to_ascii_uppercase())]);
    }
    out.push('>');
    if tag.is_self_closing() {
        close(out, tag);
    }
}

fn close(out: &mut String, tag: &Tag<'_>) {
    use Element::{Image, LineBreak, Meta, Rule};

    if !matches!(tag.element(), LineBreak | Rule | Image | Meta)
        && let Some(name) = device_name(tag)
    {
        out.extend(["</", &name, ">"]);
    }
}

/// Whether a `<FONT>` asks for size 5 or more, which rbmake turns into `<BIG>`.
fn is_large(font: &Tag<'_>) -> bool {
    let size = font.attribute("size").unwrap_or_default();
    let least = if size.trim().starts_with('+') { 2 } else { 5 };
    size.trim().parse().is_ok_and(|size: u8| size >= least)
}

/// The attributes that the device knows, beside `ALIGN`.
fn device_attributes(element: Element) -> &'static [&'static str] {
    match element {
        Element::Anchor => &["NAME", "HREF", "REL"],
        Element::Image => &["SRC"],
        Element::Rule => &["SIZE"],
        Element::Meta => &["NAME", "CONTENT"],
        _ => &[],
    }
}

/// What `tag` is called on the device, or `None` if it is to be left out.
fn device_name(tag: &Tag<'_>) -> Option<Cow<'static, str>> {
    const STAND_INS: &[(&str, &[&str])] = &[
        ("I", &["em", "cite", "dfn", "var"]),
        ("B", &["strong"]),
        ("S", &["strike", "del"]),
        ("U", &["ins"]),
        ("TT", &["kbd", "samp"]),
        ("DIV", &["tr", "dt", "caption", "figcaption"]),
        ("BLOCKQUOTE", &["dd"]),
    ];
    match tag.element() {
        Element::Html | Element::Head | Element::Title | Element::Body => None,
        Element::Other if tag.is_foreign_block() => Some("DIV".into()),
        Element::Other => STAND_INS
            .iter()
            .find(|(_, names)| tag.is_any(names))
            .map(|&(name, _)| name.into()),
        _ => Some(tag.name().to_ascii_uppercase().into()),
    }
}
