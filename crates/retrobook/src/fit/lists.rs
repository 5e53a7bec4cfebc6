//! Lists for a device that has none.

use crate::model::{Block, Group, Inline, Layout, List, Paragraph, Role};

/// An indented passage in which each item starts with its label.
pub(crate) fn written_out(list: List) -> Block {
    let mut blocks = Vec::new();
    for (label, mut item) in list.labels("•").zip(list.items) {
        prefix(&mut item, [Inline::plain(label + " ")]);
        if let Some(Block::Paragraph(first)) = item.first_mut() {
            first.layout.indent = None;
            if !blocks.is_empty() {
                first.layout.space_above = Layout::TIGHT;
            }
        }
        blocks.append(&mut item);
    }
    Block::Group(Group::Quote, blocks)
}

/// Puts `label` before the first words of `blocks`, or on a line of its own if they start otherwise.
pub(super) fn prefix(blocks: &mut Vec<Block>, label: impl IntoIterator<Item = Inline>) {
    if !matches!(blocks.first(), Some(Block::Paragraph(first)) if first.role != Role::Preformatted)
    {
        blocks.insert(0, Block::Paragraph(Paragraph::default()));
    }
    if let Some(Block::Paragraph(first)) = blocks.first_mut() {
        first.inlines.splice(..0, label);
    }
}
