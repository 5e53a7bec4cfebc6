//! Each format behind one interface, with the way that a manuscript is written in it.

use std::fmt::Write;

use anyhow::Result;
use mbp_annotations::{Annotation, Field, Kind, Position};
use softbook_imp::{Event, Tag, Target, TextStyle};

use crate::manuscript::{Manuscript, TITLE};

/// What the entry types of all the crates do.
pub trait Book {
    fn title(&self) -> Option<String>;
    fn text(&self) -> Result<String>;
    fn serialize(&self) -> Result<Vec<u8>>;
}

/// Builds a book from source that is already in the format's markup.
pub type Build = Box<dyn Fn() -> Result<Box<dyn Book>>>;

pub struct Format {
    pub name: &'static str,
    pub extension: &'static str,
    pub parse: fn(&[u8]) -> Result<Box<dyn Book + '_>>,
    pub prepare: fn(&Manuscript) -> Result<Build>,
}

impl Format {
    pub fn file(&self, manuscript: &Manuscript) -> Result<Vec<u8>> {
        (self.prepare)(manuscript)?()?.serialize()
    }
}

macro_rules! formats {
    ($($constant:ident: $name:literal, $extension:literal, $book:ty, $builder:ident, $text:expr;)*) => {
        $(
            impl Book for $book {
                fn title(&self) -> Option<String> {
                    self.title()
                }

                fn text(&self) -> Result<String> {
                    $text(self).map_err(Into::into)
                }

                fn serialize(&self) -> Result<Vec<u8>> {
                    Ok(self.serialize()?)
                }
            }

            pub const $constant: Format = Format {
                name: $name,
                extension: $extension,
                parse: |file| Ok(Box::new(<$book>::parse(file)?)),
                prepare: |manuscript| {
                    let builder = $builder(manuscript)?;
                    Ok(Box::new(move || Ok(Box::new(builder.clone().build()?))))
                },
            };
        )*

        pub const ALL: &[Format] = &[$($constant),*];
    };
}

formats! {
    AMB: "AMB", "amb", amb::Archive<'_>, amb, amb::Archive::text;
    ROCKET: "Rocket", "rb", rocketbook::Book<'_>, rocket, rocketbook::Book::text;
    IMP: "IMP", "imp", softbook_imp::Book<'_>, imp, softbook_imp::Book::text;
    EREADER: "eReader", "pdb", ereader_pdb::Book<'_>, ereader, ereader_pdb::Book::text;
    PALMDOC: "PalmDoc", "pdb", palmdoc::Document<'_>, palmdoc, palmdoc::Document::text;
    MBP: "MBP", "mbp", mbp_annotations::Annotations<'_>, mbp, quotes;
}

fn amb(manuscript: &Manuscript) -> Result<amb::Builder> {
    let name = |chapter| match chapter {
        0 => "index.ama".to_owned(),
        _ => format!("c{chapter}.ama"),
    };
    let mut builder = amb::Archive::builder().title(TITLE);
    for (number, chapter) in manuscript.chapters.iter().enumerate() {
        let mut ama = format!("%hChapter {number}\n");
        for paragraph in chapter {
            writeln!(ama, "{}", amb::wrap(&paragraph.text))?;
            if let Some(link) = paragraph.link {
                writeln!(ama, "%!see%t %l{}:there", name(link))?;
            }
        }
        builder = builder.article(name(number), ama);
    }
    Ok(builder)
}

fn rocket(manuscript: &Manuscript) -> Result<rocketbook::Builder> {
    // Prose is one page, as its usual writers make it. Entries get a page each.
    let is_linked = manuscript
        .paragraphs()
        .any(|paragraph| paragraph.link.is_some());
    let per_page = if is_linked {
        1
    } else {
        manuscript.chapters.len()
    };
    let mut builder = rocketbook::Book::builder().title(TITLE);
    for (page, chapters) in manuscript.chapters.chunks(per_page).enumerate() {
        let mut html = "<HTML><BODY>".to_owned();
        for (number, chapter) in (page..).zip(chapters) {
            writeln!(html, "<H1><A NAME=\"c{number}\"></A>Chapter {number}</H1>")?;
            for paragraph in chapter {
                write!(html, "<P>{}", paragraph.text)?;
                if let Some(link) = paragraph.link {
                    write!(
                        html,
                        " <B>see</B> <A HREF=\"p{link}.html#c{link}\">there</A>"
                    )?;
                }
                html += "</P>\n";
            }
        }
        builder = builder.page(format!("p{page}.html"), html + "</BODY></HTML>");
    }
    Ok(builder)
}

fn imp(manuscript: &Manuscript) -> Result<softbook_imp::Builder> {
    let paragraph_of = |heading| {
        Tag::Paragraph(softbook_imp::Paragraph {
            heading,
            ..Default::default()
        })
    };
    let mut builder = softbook_imp::Book::builder().title(TITLE).compress(true);
    for (number, chapter) in (0..).zip(&manuscript.chapters) {
        let heading = [
            Event::Anchor(number),
            Event::text(format!("Chapter {number}")),
        ];
        builder = builder.events(paragraph_of(Some(1)).around(heading));
        for paragraph in chapter {
            let mut content = vec![Event::text(&paragraph.text)];
            if let Some(link) = paragraph.link {
                // A colour for each target makes the table of styles grow with the book.
                let [red, green, ..] = link.to_le_bytes();
                let color = Some(softbook_imp::Color([red, green, 1]));
                let style = TextStyle {
                    color,
                    ..TextStyle::default()
                };
                content.push(Event::Text {
                    text: " see ".to_owned(),
                    style,
                });
                content.extend(
                    Tag::Link(Target::Anchor(link.try_into()?)).around([Event::text("there")]),
                );
            }
            builder = builder.events(paragraph_of(None).around(content));
        }
    }
    Ok(builder)
}

fn ereader(manuscript: &Manuscript) -> Result<ereader_pdb::Builder> {
    let (mut pml, mut notes) = (String::new(), String::new());
    for (number, chapter) in manuscript.chapters.iter().enumerate() {
        writeln!(pml, r#"\xChapter {number}\x\Q="c{number}""#)?;
        for (index, paragraph) in chapter.iter().enumerate() {
            pml += &paragraph.text;
            if let Some(link) = paragraph.link {
                write!(pml, r##" \Bsee\B \q="#c{link}"there\q"##)?;
                // One record lists all the notes, and has no room for one to each paragraph.
                if index == 0 {
                    write!(pml, r#" \Fn="n{number}"*\Fn"#)?;
                    writeln!(notes, r#"<footnote id="n{number}">A note.</footnote>"#)?;
                }
            }
            pml += "\n\n";
        }
    }
    Ok(ereader_pdb::Book::builder()
        .title(TITLE)
        .source(pml + &notes))
}

fn palmdoc(manuscript: &Manuscript) -> Result<palmdoc::Builder> {
    let mut builder = palmdoc::Document::builder().title(TITLE);
    let mut text = String::new();
    for (number, paragraph) in manuscript.paragraphs().enumerate() {
        if paragraph.link.is_some() {
            builder = builder.bookmark(format!("Mark {number}"), text.len());
        }
        writeln!(text, "{}\n", paragraph.text)?;
    }
    Ok(builder.text(text))
}

/// Every paragraph is highlighted.
fn mbp(manuscript: &Manuscript) -> Result<mbp_annotations::Builder> {
    let mut builder = mbp_annotations::Annotations::builder()
        .book_name(TITLE)
        .metadata(Field::Title, TITLE);
    let mut start = 0;
    for paragraph in manuscript.paragraphs() {
        let end = start + u32::try_from(paragraph.text.len())?;
        let highlight = Annotation::new(Kind::Highlight, Position(start), Position(end - 1));
        builder = builder.annotation(highlight.with_quote(&paragraph.text));
        start = end;
    }
    Ok(builder)
}

/// What stands for the text of an annotation file.
fn quotes(file: &mbp_annotations::Annotations<'_>) -> Result<String> {
    let quotes = file
        .annotations()
        .iter()
        .filter_map(|annotation| annotation.quote.as_deref());
    Ok(Vec::from_iter(quotes).join("\n"))
}
