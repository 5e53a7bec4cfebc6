//! The words of HTML, without its tags.

use alloc::string::String;

use encoding_rs::WINDOWS_1252;

use super::scan::find;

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
        if len.is_none() {
            page.push(character);
        }
        rest = &rest[len.unwrap_or(character.len_utf8())..];
    }
    page.end_line(1);
    let len = page.text.trim_end_matches('\n').len();
    page.text.truncate(len + 1);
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
