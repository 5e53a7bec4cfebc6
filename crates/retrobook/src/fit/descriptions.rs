//! Words in place of images.

use std::mem;

use crate::model::{Document, Image, Inline, LossKind, Losses, Placement, Run, Style};

pub(super) fn in_place_of(images: &[Image], document: &mut Document, losses: &mut Losses) {
    for image in images {
        losses.add(LossKind::Image, format_args!("{:?}", image.name));
    }
    document.cover = None;
    describe(document, |_| true);
}

/// Puts its description, if it has one, in place of each image that `is_gone`.
pub(super) fn describe(document: &mut Document, is_gone: impl Fn(&Placement) -> bool) {
    document.for_each_paragraph_mut(|paragraph| {
        paragraph.inlines.retain_mut(|inline| match inline {
            Inline::Image(shown) if is_gone(shown) => {
                let is_described = !shown.description.is_empty();
                *inline = Inline::Text(Run {
                    text: format!("[{}]", shown.description),
                    style: Style::default(),
                    link: shown.link.take(),
                });
                is_described
            }
            _ => true,
        });
    });
}

/// For a format that shows images and cannot say what they are of.
pub(crate) fn leave_out(document: &mut Document, losses: &mut Losses) {
    document.for_each_inline_mut(|inline| {
        if let Inline::Image(shown) = inline
            && !shown.description.is_empty()
        {
            let description = mem::take(&mut shown.description);
            let example = format_args!("the description of an image, {description:?}");
            losses.add(LossKind::Other, example);
        }
    });
}
