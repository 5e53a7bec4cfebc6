//! Notes for a device that has none: numbered at the end, with links there and back.

use std::{collections::HashMap, mem};

use super::lists::prefix;
use crate::model::{
    AnchorId, Block, ContentsEntry, Document, Inline, Link, Paragraph, Role, Run, Section, Style,
    is_note_mark,
};

const TITLE: &str = "Notes";

struct EndNote {
    number: usize,
    /// Where the first link to it stands, and the sign that the book had there.
    caller: Option<(AnchorId, String)>,
}

pub(super) fn to_end_notes(document: &mut Document) {
    if document.notes.is_empty() {
        return;
    }
    let mut next = document.unused_anchor().index();
    let mut new_anchor = || {
        next += 1;
        AnchorId::new(next - 1)
    };
    let numbered = document.notes.iter().zip(1..);
    let mut notes: HashMap<AnchorId, EndNote> = numbered
        .map(|(note, number)| {
            (
                note.anchor,
                EndNote {
                    number,
                    caller: None,
                },
            )
        })
        .collect();
    document
        .for_each_paragraph_mut(|paragraph| number_calls(paragraph, &mut notes, &mut new_anchor));

    let target = new_anchor();
    let mut blocks = vec![Block::Paragraph(Paragraph {
        role: Role::Heading(1),
        inlines: vec![Inline::Anchor(target), Inline::plain(TITLE)],
        ..Paragraph::default()
    })];
    for mut note in mem::take(&mut document.notes) {
        let EndNote { number, caller } = &notes[&note.anchor];
        if let Some((_, mark)) = caller {
            drop_own_mark(&mut note.blocks, mark);
        }
        let label = label(*number, caller.as_ref().map(|&(back, _)| back));
        prefix(
            &mut note.blocks,
            [Inline::Anchor(note.anchor), label, Inline::plain(" ")],
        );
        blocks.append(&mut note.blocks);
    }
    document.sections.push(Section {
        name: "notes".to_owned(),
        blocks,
    });
    if !document.contents.is_empty() {
        document.contents.push(ContentsEntry {
            title: TITLE.to_owned(),
            depth: 0,
            target,
        });
    }
}

/// Puts the note's number in place of the sign that calls it, or after the words that do.
fn number_calls(
    paragraph: &mut Paragraph,
    notes: &mut HashMap<AnchorId, EndNote>,
    new_anchor: &mut impl FnMut() -> AnchorId,
) {
    let is_call = |inline: &Inline| matches!(inline.link(), Some(Link::Note(_)));
    if !paragraph.inlines.iter().any(is_call) {
        return;
    }
    let mut old = mem::take(&mut paragraph.inlines);
    for pieces in old.chunk_by_mut(|a, b| a.link() == b.link()) {
        let call = pieces[0]
            .link()
            .filter(|_| is_call(&pieces[0]))
            .and_then(Link::target);
        let Some((id, note)) = call.and_then(|id| Some((id, notes.get_mut(&id)?))) else {
            paragraph.inlines.extend_from_slice(pieces);
            continue;
        };
        let words: String = pieces.iter().map(Inline::text).collect();
        let is_mark = is_note_mark(&words);
        if note.caller.is_none() {
            let (back, mark) = (new_anchor(), if is_mark { words.trim() } else { "" });
            note.caller = Some((back, mark.to_owned()));
            paragraph.inlines.push(Inline::Anchor(back));
        }
        if !is_mark {
            pieces
                .iter_mut()
                .filter_map(Inline::link_mut)
                .for_each(|link| *link = Some(Link::Anchor(id)));
            paragraph.inlines.extend_from_slice(pieces);
        }
        paragraph.inlines.push(label(note.number, Some(id)));
        if is_mark && words.ends_with(' ') {
            paragraph.inlines.push(Inline::plain(" "));
        }
    }
}

fn label(number: usize, target: Option<AnchorId>) -> Inline {
    Inline::Text(Run {
        text: format!("[{number}]"),
        style: Style::default(),
        link: target.map(Link::Anchor),
    })
}

/// A note often starts with the sign that called it, as a run of its own. The number replaces that.
fn drop_own_mark(blocks: &mut [Block], mark: &str) {
    if let Some(Block::Paragraph(first)) = blocks.first_mut()
        && let Some(at) = first
            .inlines
            .iter()
            .position(|inline| !inline.text().is_empty())
        && !mark.is_empty()
        && at + 1 < first.inlines.len()
        && first.inlines[at].text().trim().trim_end_matches('.') == mark
    {
        first.inlines.remove(at);
    }
}
