//! Documents by hand.

use std::mem;

use super::{Composer, Pen};
use crate::{
    Error, Limits, Result,
    model::{Document, Link, Metadata, Placement, Role, Style, Url, one_line},
};

/// Makes a [`Document`], from its first line to its last.
///
/// Sections, notes and anchors have names, which links and contents entries may use before they
/// are given. A link to a name that never comes is listed in [`Document::losses`].
#[derive(Debug)]
#[must_use]
pub struct Builder {
    out: Composer,
    body: Body,
    error: Option<Error>,
}

/// What the blocks so far will become.
#[derive(Debug)]
enum Body {
    Section(String),
    Note(String),
}

impl Document {
    /// Starts an empty document.
    pub fn builder() -> Builder {
        Builder {
            out: Composer::new(Metadata::default(), Limits::default()),
            body: Body::Section("text".to_owned()),
            error: None,
        }
    }
}

impl Builder {
    /// Sets the title. The rest of the [`Metadata`] can be set in the finished document.
    pub fn title(mut self, title: &str) -> Self {
        self.out.metadata().title = Some(title.to_owned());
        self
    }

    /// Sets the author.
    pub fn author(mut self, author: &str) -> Self {
        self.out.metadata().author = Some(author.to_owned());
        self
    }

    /// Sets the cover from a GIF, JPEG, PNG or BMP file.
    pub fn cover(self, file: &[u8]) -> Self {
        self.step(|out| {
            let cover = out.add_image("cover", file)?;
            out.set_cover(cover);
            Ok(())
        })
    }

    /// Starts a section, which begins a new page.
    pub fn section(self, name: &str) -> Self {
        self.start(Body::Section(name.to_owned())).anchor(name)
    }

    /// Starts a note, which holds all up to the next note or section.
    pub fn note(self, name: &str) -> Self {
        self.start(Body::Note(name.to_owned()))
    }

    /// Adds a heading of level 1 to 6. Without any contents entry, the headings are the contents.
    pub fn heading(self, level: u8, text: &str) -> Self {
        let heading = self.begin(Role::Heading(level.clamp(1, 6))).text(text);
        heading.begin(Role::Body)
    }

    /// Starts a paragraph with `text`. Text, links and images that follow go on with it.
    pub fn paragraph(self, text: &str) -> Self {
        self.begin(Role::Body).text(text)
    }

    /// Adds text, in which a line end is a line break.
    pub fn text(self, text: &str) -> Self {
        self.styled(text, Style::default())
    }

    /// Adds text in a style.
    pub fn styled(self, text: &str, style: Style) -> Self {
        self.step(|out| write(text, style, None, out))
    }

    /// Adds text that leads to a web address, or to the section, note or anchor called `target`.
    pub fn link(self, text: &str, target: &str) -> Self {
        self.step(|out| {
            let link = match Url::parse(target) {
                Some(url) => Some(Link::Url(url)),
                None => out.link_to(target)?,
            };
            write(text, Style::default(), link, out)
        })
    }

    /// Gives a name to the place of whatever comes next.
    pub fn anchor(self, name: &str) -> Self {
        self.step(|out| out.anchor(name))
    }

    /// Shows a GIF, JPEG, PNG or BMP file. The description stands in where it cannot be shown.
    pub fn image(self, file: &[u8], description: &str) -> Self {
        let description = one_line(description);
        self.step(|out| match out.add_image(&description, file)? {
            Some(image) => out.image(Placement {
                description,
                ..Placement::of(image)
            }),
            None => out.text(&description),
        })
    }

    /// Adds a line to the table of contents, at a depth from 0, that leads to the name `target`.
    pub fn contents_entry(self, title: &str, depth: usize, target: &str) -> Self {
        self.step(|out| out.contents_entry(title, depth, target))
    }

    /// The finished document.
    ///
    /// # Errors
    ///
    /// If it passes the default [`Limits`].
    pub fn build(self) -> Result<Document> {
        let ended = self.start(Body::Section(String::new()));
        ended.error.map_or(Ok(()), Err)?;
        ended.out.finish()
    }

    fn start(mut self, next: Body) -> Self {
        match mem::replace(&mut self.body, next) {
            Body::Section(name) => self.step(|out| out.end_section(&name)),
            Body::Note(name) => self.step(|out| out.end_note(&name)),
        }
    }

    fn begin(self, role: Role) -> Self {
        self.step(|out| {
            out.pen = Pen {
                role,
                ..Pen::default()
            };
            out.end_paragraph()
        })
    }

    /// Keeps the first error for `build`, so that calls can be chained.
    fn step(mut self, step: impl FnOnce(&mut Composer) -> Result<()>) -> Self {
        if self.error.is_none() {
            self.error = step(&mut self.out).err();
        }
        self
    }
}

fn write(text: &str, style: Style, link: Option<Link>, out: &mut Composer) -> Result<()> {
    (out.pen.style, out.pen.link) = (style, link);
    for (index, line) in text.split('\n').enumerate() {
        if index > 0 {
            out.line_break()?;
        }
        out.text(line.trim_end_matches('\r'))?;
    }
    (out.pen.style, out.pen.link) = (Style::default(), None);
    Ok(())
}
