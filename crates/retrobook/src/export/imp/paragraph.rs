//! A paragraph and its runs as events.

use softbook_imp::{self as imp, Device, Event, ImageAlign, Tag, Target, TextStyle};

use super::{
    flow::{Flow, label},
    frame::{Frame, LETTER_WIDTH, align},
};
use crate::{
    fit::images::Size,
    model::{
        Align, Family, Inline, Link, LossKind, Paragraph, Placement, Role, Script, Style,
        VerticalAlign,
    },
};

const LONGEST_ADDRESS: usize = 4096;
/// As in the vendor's program.
const TAB_STOP: usize = 8;

/// What the runs of one paragraph share.
struct Line {
    width: i32,
    height: i32,
    /// The steps from the size of the body to that of the paragraph.
    size: i8,
    is_heading: bool,
    is_preformatted: bool,
    is_bold: bool,
    /// The characters since the last line break.
    column: usize,
}

impl Flow<'_> {
    pub(super) fn paragraph(&mut self, paragraph: Paragraph, frame: Frame) {
        if paragraph.has_only_anchors() {
            let labels = paragraph.anchors().map(label);
            return self.events.extend(labels.map(Event::Anchor));
        }
        let layout = layout(&paragraph, frame);
        let width = frame.width - i32::from(layout.margin_left + layout.margin_right);
        let mut line = Line {
            width: width - i32::from(layout.indent.max(0)),
            height: frame.height,
            size: size(&paragraph, width, self.device),
            is_heading: layout.heading.is_some(),
            is_preformatted: paragraph.role == Role::Preformatted,
            is_bold: frame.is_head,
            column: 0,
        };
        self.within(Tag::Paragraph(layout), |flow| {
            for pieces in paragraph.inlines.chunk_by(|a, b| a.link() == b.link()) {
                match pieces[0].link().and_then(|link| flow.target(link)) {
                    Some(to) => flow.within(Tag::Link(to), |flow| flow.inlines(pieces, &mut line)),
                    None => flow.inlines(pieces, &mut line),
                }
            }
        });
    }

    fn target(&mut self, link: &Link) -> Option<Target> {
        match link {
            Link::Anchor(id) | Link::Note(id) => Some(Target::Anchor(label(*id))),
            Link::Url(url) if url.as_str().len() > LONGEST_ADDRESS => {
                let example = format_args!("its address is over {LONGEST_ADDRESS} bytes long");
                self.losses.add(LossKind::Link, example);
                None
            }
            Link::Url(url) => Some(Target::Url(url.as_str().to_owned())),
        }
    }

    fn inlines(&mut self, inlines: &[Inline], line: &mut Line) {
        for inline in inlines {
            let event = match inline {
                Inline::Text(run) => {
                    if run.style.small_caps {
                        self.lose("small capitals");
                    }
                    line.text(&run.text, run.style)
                }
                Inline::Tab(percent) => {
                    self.lose("a tab stop became spaces");
                    line.tab(*percent)
                }
                Inline::LineBreak => {
                    line.column = 0;
                    Event::LineBreak
                }
                Inline::Anchor(id) => Event::Anchor(label(*id)),
                Inline::Image(shown) => line.image(shown, self.images[shown.image.index()]),
            };
            self.events.push(event);
        }
    }
}

impl Line {
    fn text(&mut self, text: &str, style: Style) -> Event {
        let mut spaced = String::with_capacity(text.len());
        for (index, piece) in text.split('\t').enumerate() {
            if index > 0 {
                let spaces = TAB_STOP - self.column % TAB_STOP;
                spaced.extend(std::iter::repeat_n(' ', spaces));
                self.column += spaces;
            }
            spaced.push_str(piece);
            self.column += piece.chars().count();
        }
        Event::Text {
            text: spaced,
            style: self.style(style),
        }
    }

    fn tab(&mut self, percent: u8) -> Event {
        let stop = self.width * i32::from(percent.min(100)) / 100 / LETTER_WIDTH;
        let spaces = (stop as usize).saturating_sub(self.column).max(1);
        self.text(&" ".repeat(spaces), Style::default())
    }

    fn style(&self, style: Style) -> TextStyle {
        TextStyle {
            bold: style.bold || self.is_bold,
            italic: style.italic,
            underline: style.underline,
            strike: style.strike,
            script: match style.script {
                None => imp::Script::Normal,
                Some(Script::Super) => imp::Script::Superscript,
                Some(Script::Sub) => imp::Script::Subscript,
            },
            family: match style.family {
                _ if self.is_preformatted => imp::Family::Monospace,
                None | Some(Family::Serif) => imp::Family::Serif,
                Some(Family::SansSerif) => imp::Family::SansSerif,
                Some(Family::Monospace) => imp::Family::Monospace,
            },
            size: match self.size.saturating_add(style.size) {
                // In a heading the builder takes 0 for the heading's size, so the next one must do.
                0 if self.is_heading => self.size.signum(),
                size => size,
            },
            color: style.color.map(|color| imp::Color(color.0)),
            background: style.background.map(|color| imp::Color(color.0)),
        }
    }

    fn image(&self, shown: &Placement, image: imp::ResourceId) -> Event {
        let room = Size(self.width.max(1) as u32, self.height as u32);
        let Size(width, height) = shown.size.map_or(room, Size::from).within(room);
        Event::Image(imp::Placement {
            image,
            width: width as u16,
            height: height as u16,
            align: match (shown.float, shown.vertical_align) {
                (Some(Align::Left), _) => ImageAlign::FloatLeft,
                (Some(Align::Right), _) => ImageAlign::FloatRight,
                (_, Some(VerticalAlign::Top)) => ImageAlign::Top,
                (_, Some(VerticalAlign::Middle)) => ImageAlign::Middle,
                _ => ImageAlign::Bottom,
            },
        })
    }
}

/// Margins that were meant for a wider page are cut to what leaves room for the words.
fn layout(paragraph: &Paragraph, frame: Frame) -> imp::Paragraph {
    let (layout, line) = (&paragraph.layout, frame.line());
    let pixels = |length: Option<_>| length.map_or(0, |length| frame.pixels(length));
    let left = pixels(layout.left).clamp(-frame.margin, line / 2);
    let right = pixels(layout.right).clamp(-frame.margin, line / 2 - left.max(0));
    let indent = pixels(layout.indent).clamp(-frame.margin - left, (line - left - right) / 2);
    let space = |length| frame.pixels(length).clamp(0, frame.height / 4) as u16;
    imp::Paragraph {
        heading: match paragraph.role {
            Role::Heading(level) => Some(level),
            Role::Body | Role::Preformatted => None,
        },
        align: layout.align.map(align),
        margin_top: layout.space_above.map(space),
        margin_left: (frame.margin + left) as i16,
        margin_right: (frame.margin + right) as i16,
        indent: indent as i16,
    }
}

/// The steps from the size of the body to that of the paragraph, on the device's scale of 1 to 7.
fn size(paragraph: &Paragraph, width: i32, device: Device) -> i8 {
    let body = if device == Device::Ebw1150 { 3 } else { 2 };
    let is_wide = |line: &str| line.chars().count() > (width / LETTER_WIDTH) as usize;
    match paragraph.role {
        Role::Heading(level) => 7 - level as i8 - body,
        // The smallest size keeps the most lines whole, in both of the reader's font sizes.
        Role::Preformatted if paragraph.text().lines().any(is_wide) => 1 - body,
        Role::Preformatted | Role::Body => 0,
    }
}
