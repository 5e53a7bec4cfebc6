//! Cuts CSS into rules and declarations.
//!
//! `simplecss` does this too, but in quadratic time, and it loses the rule after one that it cannot
//! read. So it is only given selectors.

/// `css` without comments, or the marks that hide it from XML and from old browsers.
pub(super) fn without_comments(css: &str) -> String {
    let (mut kept, mut rest) = (String::with_capacity(css.len()), css);
    while let Some((before, comment)) = rest.split_once("/*") {
        kept += before;
        rest = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    kept += rest;
    for (mark, meaning) in [
        ("<![CDATA[", ""),
        ("]]>", ""),
        ("<!--", ""),
        ("-->", ""),
        ("&gt;", ">"),
    ] {
        if kept.contains(mark) {
            kept = kept.replace(mark, meaning);
        }
    }
    kept
}

/// Splits at the first of `ends` that is outside strings and brackets, and tells which it was.
pub(super) fn until<'a>(text: &'a str, ends: &[u8]) -> (&'a str, Option<u8>, &'a str) {
    let (mut quote, mut depth, mut escaped) = (None, 0_usize, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if std::mem::take(&mut escaped) => {}
            b'\\' => escaped = true,
            // A string that is left open ends with its line.
            _ if quote.is_some() => quote = quote.filter(|&open| byte != open && byte != b'\n'),
            _ if depth == 0 && ends.contains(&byte) => {
                return (&text[..at], Some(byte), &text[at + 1..]);
            }
            b'"' | b'\'' => quote = Some(byte),
            b'(' | b'{' => depth += 1,
            b')' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    (text, None, "")
}

/// The parts of `text` between each `separator` that is outside strings and brackets.
pub(super) fn parts(mut text: &str, separator: u8) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (part, _, rest) = (!text.is_empty()).then(|| until(text, &[separator]))?;
        text = rest;
        Some(part.trim())
    })
}

/// Whether a list of media queries holds on a screen about which nothing is known.
pub(crate) fn is_for_screens(media: &str) -> bool {
    media.to_ascii_lowercase().split(',').any(|query| {
        let query = query.trim().trim_start_matches("only ");
        let is_screen = |name| matches!(name, "" | "all" | "screen" | "amzn-kf8");
        match query.strip_prefix("not ") {
            Some(name) => !name.contains('(') && !is_screen(name),
            None => is_screen(query),
        }
    })
}

/// The address in what follows `@import`, if that is for screens.
pub(super) fn imported(rule: &str) -> Option<&str> {
    let rule = rule.trim();
    let (address, media) = match rule.strip_prefix("url(") {
        Some(rest) => rest.split_once(')')?,
        None => rule.strip_prefix(['"', '\''])?.split_once(['"', '\''])?,
    };
    is_for_screens(media).then(|| address.trim().trim_matches(['"', '\'']))
}
