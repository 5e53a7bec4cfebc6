//! From ordinary HTML to the little that the device knows.

use alloc::{borrow::Cow, format, string::String};

use super::{Element, Event, Html, Tag, escape, quote};

impl Html<'_> {
    /// The page with only the tags and attributes that the device knows, in upper case.
    ///
    /// `<em>`, `<strong>` and their like become the styles that they stand for. Sections, table
    /// rows and definition lists become `<DIV>` and `<BLOCKQUOTE>`. Each `id` becomes an
    /// `<A NAME>`, the only target that the device can link to. Other tags go and their text stays;
    /// scripts, style sheets and comments go altogether.
    ///
    /// ```
    /// let page = rocketbook::Html::from("<p id=a class=b><em>So</em> &mdash; <span>there</span>");
    /// assert!(page.simplify().contains(r#"<A NAME="a"></A><P><I>So</I> — there"#));
    /// ```
    pub fn simplify(&self) -> String {
        let (mut title, mut head, mut body) = (String::new(), String::new(), String::new());
        let mut in_title = false;
        for event in self.events() {
            match event {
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
        let body = body.trim_matches(['\u{FEFF}', ' ', '\t', '\r', '\n']);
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
        out.extend(tag.is_any(&["td", "th"]).then_some(' '));
        return;
    };
    out.extend(["<", &name]);
    let attributes: &[&str] = match tag.element() {
        Element::Anchor => &["NAME", "HREF", "REL"],
        Element::Image => &["SRC"],
        Element::Rule => &["SIZE"],
        Element::Meta => &["NAME", "CONTENT"],
        _ => &[],
    };
    for attribute in attributes {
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
