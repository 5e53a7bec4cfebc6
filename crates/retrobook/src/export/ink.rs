//! Colours that stay legible whether the reader's page is light or dark.

use std::collections::BTreeMap;

use crate::model::{Block, Cell, Color, Inline, Paragraph, Run, Style};

const BLACK: Color = Color([0; 3]);
const WHITE: Color = Color([0xFF; 3]);

/// A background with the colour of the text on it. A night mode changes whichever is left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Ink {
    pub(super) text: Color,
    pub(super) paper: Color,
}

impl Ink {
    fn on(paper: Color, text: Option<Color>) -> Self {
        const LEAST_CONTRAST: f32 = 2.0;
        let plain = if contrast(BLACK, paper) >= contrast(WHITE, paper) {
            BLACK
        } else {
            WHITE
        };
        let text = text.filter(|&text| contrast(text, paper) >= LEAST_CONTRAST);
        Self {
            text: text.unwrap_or(plain),
            paper,
        }
    }

    /// The colours of a page whose paragraphs nearly all have one background.
    pub(super) fn of_page(blocks: &[Block]) -> Option<Self> {
        let (mut all, mut paragraphs, mut tinted) = (0, 0, BTreeMap::<_, usize>::new());
        let mut count = |paragraph: &Paragraph| {
            paragraphs += 1;
            for Run { text, style, .. } in runs(&paragraph.inlines) {
                all += text.len();
                if let Some(Color(paper)) = style.background {
                    let colors = (paper, style.color.map(|color| color.0));
                    *tinted.entry(colors).or_default() += text.len();
                }
            }
        };
        for block in blocks.iter().filter(|b| !matches!(b, Block::Table(_))) {
            block.for_each_paragraph(&mut count);
        }
        let (&(paper, text), _) = tinted.iter().max_by_key(|&(_, len)| len)?;
        let on_paper = tinted.iter().filter(|((other, _), _)| *other == paper);
        let covered: usize = on_paper.map(|(_, len)| len).sum();
        (paragraphs > 1 && 5 * covered >= 4 * all).then(|| Self::on(Color(paper), text.map(Color)))
    }

    /// The colours of a cell, if its background is not that `around` it.
    pub(super) fn of_cell(cell: &Cell, around: Option<Self>) -> Option<Self> {
        let text = match cell.blocks.first() {
            Some(Block::Paragraph(p)) => runs(&p.inlines).next().and_then(|r| r.style.color),
            _ => None,
        };
        Self::unlike(cell.background?, text, around)
    }

    /// IMP gives a block's colour to each of its runs, which alone would look like a marker pen.
    pub(super) fn of_paragraph(inlines: &[Inline], around: Option<Self>) -> Option<Self> {
        let first = runs(inlines).next()?.style;
        let paper = first.background?;
        let is_filled = runs(inlines).all(|run| run.style.background == Some(paper));
        Self::unlike(paper, first.color, around).filter(|_| is_filled)
    }

    /// The colours of a run on a background, if they are not those `around` it.
    pub(super) fn of_run(style: &Style, around: Option<Self>) -> Option<Self> {
        style.color.or(style.background)?;
        let paper = style.background.or(around.map(|ink| ink.paper))?;
        Some(Self::on(paper, style.color)).filter(|&ink| Some(ink) != around)
    }

    fn unlike(paper: Color, text: Option<Color>, around: Option<Self>) -> Option<Self> {
        (paper != around.map_or(WHITE, |ink| ink.paper)).then(|| Self::on(paper, text))
    }
}

fn runs(inlines: &[Inline]) -> impl Iterator<Item = &Run> {
    inlines.iter().filter_map(|inline| match inline {
        Inline::Text(run) => Some(run),
        _ => None,
    })
}

/// The tone of `color` that has a contrast of 4 to both black and white. What is nearly one of
/// those is the book's colour for plain text, and is left to the reader.
pub(super) fn mid_tone(color: Color) -> Option<Color> {
    const DARKEST: f32 = 0.175;
    const LIGHTEST: f32 = 0.213;
    let light = luminance(color);
    let (least, most) = (color.0.iter().min()?, color.0.iter().max()?);
    if most - least < 32 && !(0.05..0.6).contains(&light) {
        return None;
    }
    if (DARKEST..=LIGHTEST).contains(&light) {
        return Some(color);
    }
    // Scaling keeps the hue pure. Blue is too dark even at its brightest, and needs white too.
    let linear = color.0.map(to_linear);
    let wanted = light.clamp(DARKEST, LIGHTEST);
    let scale = (wanted / light).min(1.0 / to_linear(*most));
    let white = (wanted - light * scale) / (1.0 - light * scale);
    Some(Color(linear.map(|channel| {
        from_linear(channel * scale * (1.0 - white) + white)
    })))
}

/// As WCAG defines it, from 1 to 21.
fn contrast(a: Color, b: Color) -> f32 {
    let ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
    ratio.max(1.0 / ratio)
}

fn luminance(color: Color) -> f32 {
    let [red, green, blue] = color.0.map(to_linear);
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

/// Close to the curve of sRGB. Unlike `powf`, it gives the same bits on every platform.
fn to_linear(channel: u8) -> f32 {
    let x = f32::from(channel) / 255.0;
    x * (x * (x * 0.305_306 + 0.682_171) + 0.012_523)
}

fn from_linear(light: f32) -> u8 {
    let halve = |low: u8, bit: u8| match low | 1 << bit {
        higher if to_linear(higher) <= light + 1e-4 => higher,
        _ => low,
    };
    (0..8).rev().fold(0, halve)
}
