//! What the documentation of `Event` promises. The fuzz targets check it too.

use std::collections::BTreeSet;

use softbook_imp::{Book, Event, Tag, TagEnd, Target};

/// Walks all the events of a book, and panics where they break a promise.
pub(crate) fn checked_events(book: &Book<'_>) -> softbook_imp::Result<Vec<Event>> {
    let events = book.events()?;
    let mut targets = BTreeSet::from_iter(events.contents());
    let events: Vec<_> = events.collect();
    let mut anchors = BTreeSet::new();
    let mut open = Vec::new();
    for (index, event) in events.iter().enumerate() {
        use TagEnd::*;
        let parent = open.last().copied();
        let in_line = matches!(parent, Some(Paragraph | Link));
        let in_block = matches!(parent, None | Some(Cell | Caption | Item | Header | Footer));
        let in_running = || open.contains(&Header) || open.contains(&Footer);
        let fits = match event {
            Event::Start(Tag::Link(target)) => {
                if let Target::Anchor(anchor) = target {
                    targets.insert(*anchor);
                }
                parent == Some(Paragraph)
            }
            Event::Start(Tag::Caption) => matches!(events[index - 1], Event::Start(Tag::Table(_))),
            Event::Start(Tag::Row) => parent == Some(Table),
            Event::Start(Tag::Cell(_)) => parent == Some(Row),
            Event::Start(Tag::Item { .. }) => parent == Some(List),
            Event::Start(Tag::Header | Tag::Footer) => in_block && !in_running(),
            Event::Start(_) | Event::Rule(_) | Event::PageBreak => in_block,
            Event::End(end) => parent == Some(*end),
            Event::Anchor(anchor) => {
                (in_line || in_block) && !in_running() && anchors.insert(*anchor)
            }
            Event::Text { text, .. } => in_line && !text.is_empty() && !text.contains(|c| c < ' '),
            Event::Image(placement) => in_line && book.image(placement.image).is_some(),
            _ => in_line,
        };
        assert!(fits, "event {index}, {event:?}, stands in {open:?}");
        match event {
            Event::Start(tag) => open.push(tag.to_end()),
            Event::End(_) => drop(open.pop()),
            _ => {}
        }
    }
    assert_eq!(open, []);
    assert!(targets.is_subset(&anchors));
    Ok(events)
}
