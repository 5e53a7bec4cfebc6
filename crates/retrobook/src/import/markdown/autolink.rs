//! Addresses that stand bare in the text, of which GitHub makes links.

use pulldown_cmark::{CowStr, Event, LinkType, Tag, TagEnd};

use crate::model::Url;

pub(super) fn push<'a>(text: CowStr<'a>, events: &mut Vec<Event<'a>>) {
    if !["://", "www.", "@"].iter().any(|sign| text.contains(sign)) {
        return events.push(Event::Text(text));
    }
    let owned = |text: &str| Event::Text(text.to_owned().into());
    let (mut done, mut at) = (0, 0);
    for spaced in text.split_inclusive(|c: char| c.is_whitespace() || c == '<') {
        let word = spaced.trim_start_matches(['(', '*', '_', '~']);
        let start = at + spaced.len() - word.len();
        at += spaced.len();
        let word = without_punctuation(word);
        let Some(address) = address(word) else {
            continue;
        };
        let link = Tag::Link {
            link_type: LinkType::Inline,
            dest_url: address.into(),
            title: "".into(),
            id: "".into(),
        };
        events.extend([
            owned(&text[done..start]),
            Event::Start(link),
            owned(word),
            Event::End(TagEnd::Link),
        ]);
        done = start + word.len();
    }
    events.push(owned(&text[done..]));
}

/// Drops what belongs to the sentence, such as a bracket that the address did not open.
fn without_punctuation(mut word: &str) -> &str {
    let is_punctuation = |c: char| c.is_whitespace() || "<?!.,:;*_~'\"".contains(c);
    let opened = word.matches('(').count();
    for _ in opened..word.matches(')').count() {
        word = word.trim_end_matches(is_punctuation);
        word = word.strip_suffix(')').unwrap_or(word);
    }
    word.trim_end_matches(is_punctuation)
}

fn address(word: &str) -> Option<String> {
    let is_name = |name: &str| {
        let fits = |c: char| c.is_ascii_alphanumeric() || ".-_+".contains(c);
        !name.is_empty() && name.chars().all(fits)
    };
    let address = match word.split_once('@') {
        _ if word.starts_with("www.") => format!("http://{word}"),
        _ if word.contains("://") => word.to_owned(),
        Some((user, host)) if is_name(user) && is_name(host) && host.contains('.') => {
            format!("mailto:{word}")
        }
        _ => return None,
    };
    Url::parse(&address).map(|_| address)
}
