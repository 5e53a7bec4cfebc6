//! Makes an edited document well-formed again, and reports what that costs.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    mem,
};

use super::{check, contents};
use crate::{
    Result,
    model::{
        AnchorId, Block, Document, ImageId, ImageKind, Inline, Link, LossKind, Losses, Paragraph,
        Role, Run, Style, has_unprintable, is_unprintable, one_line,
    },
};

impl Document {
    /// The document as the writers may expect it: each link and image leads somewhere, each anchor
    /// stands once, nothing is hollow, and no text holds a control character.
    pub(crate) fn well_formed(&self, losses: &mut Losses) -> Result<Cow<'_, Self>> {
        check::check_depth(self)?;
        if check::is_well_formed(self) {
            return Ok(Cow::Borrowed(self));
        }
        let mut document = self.clone();
        document.metadata = document.metadata.tidied();
        mend_images(&mut document, losses);
        mend_links(&mut document, losses);
        document
            .bodies_mut()
            .for_each(|body| mend_blocks(body, losses));
        Ok(Cow::Owned(document))
    }
}

fn mend_images(document: &mut Document, losses: &mut Losses) {
    let mut renamed: HashMap<ImageId, ImageId> = HashMap::new();
    for mut image in mem::take(&mut document.images) {
        let Some(kind) = ImageKind::of(&image.data) else {
            losses.add(
                LossKind::Image,
                format_args!("{:?} is no GIF, JPEG or PNG", image.name),
            );
            continue;
        };
        let id = ImageId::new(document.images.len(), &image.data);
        renamed.entry(mem::replace(&mut image.id, id)).or_insert(id);
        image.kind = kind;
        document.images.push(image);
    }
    let mut find = |id: ImageId| {
        let found = renamed.get(&id).copied();
        if found.is_none() {
            losses.add(
                LossKind::Image,
                "one that is not among the document's images",
            );
        }
        found
    };
    document.cover = document.cover.and_then(&mut find);
    document.for_each_inline_mut(|inline| {
        let Inline::Image(shown) = inline else {
            return;
        };
        shown.description = one_line(&shown.description);
        match find(shown.image) {
            Some(id) => shown.image = id,
            None => {
                *inline = Inline::Text(Run {
                    text: mem::take(&mut shown.description),
                    style: Style::default(),
                    link: shown.link.take(),
                });
            }
        }
    });
}

fn mend_links(document: &mut Document, losses: &mut Losses) {
    let (mut targets, mut repeated) = (HashMap::new(), HashSet::new());
    let mut numbers = 0..;
    let mut renumber = |id: &mut AnchorId, link: fn(AnchorId) -> Link| {
        let old = mem::replace(id, AnchorId::new(numbers.next().unwrap_or_default()));
        if *targets.entry(old).or_insert(link(*id)) != link(*id) {
            repeated.insert(old);
        }
    };
    for note in &mut document.notes {
        renumber(&mut note.anchor, Link::Note);
    }
    document.for_each_inline_mut(|inline| {
        if let Inline::Anchor(id) = inline {
            renumber(id, Link::Anchor);
        }
    });

    let mut follow = |id: AnchorId, label: &str| {
        let fault = match targets.get(&id) {
            None => "leads to a place that is not in the document",
            Some(_) if repeated.contains(&id) => "leads to a place that is in the document twice",
            Some(link) => return Some(link.clone()),
        };
        losses.add(LossKind::Link, format_args!("{label:?} {fault}"));
        None
    };
    document.for_each_inline_mut(|inline| {
        if let Some(id) = inline.link().and_then(Link::target) {
            let mended = follow(id, inline.text());
            inline
                .link_mut()
                .into_iter()
                .for_each(|link| link.clone_from(&mended));
        }
    });
    document.contents.retain_mut(|entry| {
        entry.title = one_line(&entry.title);
        let target = follow(entry.target, &entry.title)
            .as_ref()
            .and_then(Link::target);
        entry.target = target.unwrap_or(entry.target);
        target.is_some() && !entry.title.is_empty()
    });
    contents::close_gaps(&mut document.contents);
}

fn mend_blocks(blocks: &mut Vec<Block>, losses: &mut Losses) {
    blocks.retain_mut(|block| {
        block
            .bodies_mut()
            .for_each(|body| mend_blocks(body, losses));
        match block {
            Block::Paragraph(paragraph) => mend_paragraph(paragraph, losses),
            Block::Table(table) => {
                for cell in table.rows.iter_mut().flatten() {
                    (cell.columns, cell.rows) = cell.spans_that_fit();
                }
            }
            _ => {}
        }
        !block.is_hollow()
    });
}

fn mend_paragraph(paragraph: &mut Paragraph, losses: &mut Losses) {
    if let Role::Heading(level) = &mut paragraph.role {
        *level = (*level).clamp(1, 6);
    }
    for inline in mem::take(&mut paragraph.inlines) {
        let Inline::Text(run) = inline else {
            paragraph.inlines.push(inline);
            continue;
        };
        for (index, line) in run.text.split('\n').enumerate() {
            let line = line.trim_end_matches('\r');
            if has_unprintable(line) {
                losses.add(LossKind::Character, format_args!("in {line:?}"));
            }
            paragraph
                .inlines
                .extend((index > 0).then_some(Inline::LineBreak));
            paragraph.inlines.extend((!line.is_empty()).then(|| {
                Inline::Text(Run {
                    text: line.replace(|c| c != '\t' && is_unprintable(c), " "),
                    style: run.style,
                    link: run.link.clone(),
                })
            }));
        }
    }
}
