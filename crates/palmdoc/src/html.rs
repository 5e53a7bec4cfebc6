//! Just enough of Mobipocket's HTML to recognise it, read its head and leave out its tags.

use alloc::string::String;

use encoding_rs::{Encoding, WINDOWS_1252};

use crate::plain::UTF_8_BOM;

/// The names of U+00A0 to U+00FF, in order.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy \
    reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 \
    frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
    Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute \
    ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash \
    ugrave uacute ucirc uuml yacute thorn yuml";
const OTHER_NAMES: &str = "amp lt gt quot apos lsquo rsquo sbquo ldquo rdquo bdquo ndash mdash \
    hellip bull dagger Dagger permil lsaquo rsaquo euro trade OElig oelig Scaron scaron Yuml";
const OTHER_CHARACTERS: &str = "&<>\"'‘’‚“”„–—…•†‡‰‹›€™ŒœŠšŸ";

/// Whether a text that starts with `head` is HTML.
pub(crate) fn is_html(head: &[u8], has_mobipocket_header: bool) -> bool {
    let head = head
        .strip_prefix(UTF_8_BOM)
        .unwrap_or(head)
        .trim_ascii_start();
    let opens = |tag: &&str| starts_with(head, tag);
    match head {
        [b'<', ..] if has_mobipocket_header => true,
        _ if ["<?xml", "<!--", "<!doctype"].iter().any(opens) => find(head, "<html").is_some(),
        _ => ["<html", "<head>", "<body"].iter().any(opens),
    }
}

/// The encoding that the head names. Mobipocket's own word outranks one left over from the source.
pub(crate) fn stated_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let head = &head[..find(head, "<body").unwrap_or(head.len())];
    let label = |key: &str| {
        let value = &head[find(head, key)? + key.len()..];
        let is_label = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
        let label = value
            .split(|byte| !is_label(byte))
            .take(2)
            .find(|word| !word.is_empty())?;
        // A head that can be read as ASCII is not UTF-16, whatever it says.
        Encoding::for_label_no_replacement(label).map(Encoding::output_encoding)
    };
    label("<output encoding=").or_else(|| label("charset="))
}

/// The markup inside the first `dc:Creator` element.
pub(crate) fn creator(head: &[u8]) -> Option<&[u8]> {
    let element = &head[find(head, "<dc:creator")?..];
    Some(&element[..find(element, "</dc:creator")?])
}

fn starts_with(text: &[u8], prefix: &str) -> bool {
    text.get(..prefix.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

fn find(text: &[u8], needle: &str) -> Option<usize> {
    (0..text.len()).find(|&at| starts_with(&text[at..], needle))
}

/// Where the head ends, if there is one. Its closing tag may be missing.
fn head_len(html: &[u8]) -> Option<usize> {
    let head = find(html, "<head")?;
    let body = find(html, "<body");
    let before_body = &html[..body.unwrap_or(html.len())];
    find(before_body, "</head")
        .or(body)
        .filter(|&end| head < end)
}

/// The visible text: a blank line between blocks, and white space collapsed outside `pre`.
pub(crate) fn to_plain(html: &str) -> String {
    let mut rest = &html[head_len(html.as_bytes()).unwrap_or(0)..];
    let mut page = Page::default();
    while let Some(character) = rest.chars().next() {
        let len = match character {
            '<' => page.tag(rest),
            '&' => entity(rest).map(|(character, len)| {
                page.push(character);
                len
            }),
            _ => None,
        };
        rest = &rest[len.unwrap_or_else(|| {
            page.push(character);
            character.len_utf8()
        })..];
    }
    page.end_line(1);
    page.text
        .truncate(page.text.trim_end_matches('\n').len() + 1);
    page.text
}

#[derive(Default)]
struct Page {
    text: String,
    needs_space: bool,
    is_preformatted: bool,
}

impl Page {
    fn push(&mut self, character: char) {
        if character.is_ascii_whitespace() && !self.is_preformatted {
            self.needs_space = !self.text.is_empty() && !self.text.ends_with('\n');
            return;
        }
        if core::mem::take(&mut self.needs_space) {
            self.text.push(' ');
        }
        self.text.push(character);
    }

    /// Makes the text end in `count` line feeds or more, unless it is empty.
    fn end_line(&mut self, count: usize) {
        self.needs_space = false;
        while !self.text.is_empty() && !self.text.ends_with(&"\n\n"[..count]) {
            self.text.push('\n');
        }
    }

    /// Acts on the tag that starts `markup` and gives its size, or `None` for a lone `<`.
    fn tag(&mut self, markup: &str) -> Option<usize> {
        let bytes = markup.as_bytes();
        let through = |end: &str| find(bytes, end).map_or(bytes.len(), |at| at + end.len());
        let is_closing = bytes.get(1) == Some(&b'/');
        let name = &markup[1 + usize::from(is_closing)..];
        if !name.starts_with(|first: char| first.is_ascii_alphabetic() || "!?".contains(first)) {
            return None;
        }
        let mut name = name.split(|next: char| next.is_ascii_whitespace() || "/>".contains(next));
        let name = name.next()?.to_ascii_lowercase();
        match &*name {
            _ if name.starts_with("!--") => return Some(through("-->")),
            "script" | "style" if !is_closing && !markup[..through(">")].ends_with("/>") => {
                return Some(find(bytes, &["</", &name].concat()).unwrap_or(bytes.len()));
            }
            "br" if !is_closing && !self.text.is_empty() => {
                self.needs_space = false;
                self.text.push('\n');
            }
            "td" | "th" => self.push(' '),
            "li" | "tr" | "dt" | "dd" => self.end_line(1),
            "p" | "div" | "blockquote" | "center" | "hr" | "ul" | "ol" | "dl" | "table" | "h1"
            | "h2" | "h3" | "h4" | "h5" | "h6" | "mbp:pagebreak" => self.end_line(2),
            "pre" => {
                self.end_line(2);
                self.is_preformatted = !is_closing;
            }
            _ => {}
        }
        Some(through(">"))
    }
}

/// The character that the entity at the start of `markup` stands for, and the entity's size.
fn entity(markup: &str) -> Option<(char, usize)> {
    let end = markup.bytes().take(12).position(|byte| byte == b';')?;
    let name = &markup[1..end];
    let character = if let Some(number) = name.strip_prefix('#') {
        let (digits, radix) = number
            .strip_prefix(['x', 'X'])
            .map_or((number, 10), |hex| (hex, 16));
        match u32::from_str_radix(digits, radix).ok()? {
            // Old books give Windows-1252 codes for quotes and dashes.
            code @ 0x80..=0x9F => WINDOWS_1252.decode(&[code as u8]).0.chars().next()?,
            0x0D => '\n',
            code => char::from_u32(code)?,
        }
    } else {
        let names = OTHER_NAMES.split(' ').chain(LATIN_1.split(' '));
        let characters = OTHER_CHARACTERS.chars().chain('\u{A0}'..='\u{FF}');
        names.zip(characters).find(|&(known, _)| known == name)?.1
    };
    Some((character, end + 1))
}
