//! What a page says about itself, and the style sheets that it asks for.

use super::{
    css::is_for_screens,
    token::{Syntax, Tag, Token, offsets_of, tokens},
};
use crate::model::{Metadata, language_tag};

#[derive(Default)]
pub(crate) struct Head {
    pub(crate) metadata: Metadata,
    pub(crate) styles: Vec<Styles>,
    /// The label and address of each line that rbmake would put in the menu.
    pub(crate) menu: Vec<(String, String)>,
}

pub(crate) enum Styles {
    Linked(String),
    Written(String),
}

impl Head {
    /// Reads as far as needed, since a `<style>` late in the body also counts for what precedes it.
    pub(crate) fn of(html: &str, syntax: Syntax) -> Self {
        let last = |name| offsets_of(html, name).next_back();
        let last_style = last("style").max(last("link")).unwrap_or(0);
        let (mut head, mut in_body) = (Self::default(), false);
        let mut open: Option<Tag> = None;
        for (token, end) in tokens(html, syntax) {
            match (token, open.take()) {
                (Token::Text(css), Some(tag)) if tag.name == "style" && applies(&tag) => {
                    head.styles.push(Styles::Written(css));
                }
                (Token::Text(title), Some(tag)) if tag.name == "title" && !in_body => {
                    head.metadata.title.get_or_insert(title);
                }
                (Token::Start(tag), _) => {
                    in_body |= matches!(&*tag.name, "body" | "p" | "svg");
                    head.take(&tag);
                    if in_body && end > last_style && tag.name != "style" {
                        break;
                    }
                    open = (!tag.self_closing).then_some(tag);
                }
                _ => {}
            }
        }
        head
    }

    fn take(&mut self, tag: &Tag) {
        let is = |kind: &str| tag.words("rel").any(|rel| rel.eq_ignore_ascii_case(kind));
        match &*tag.name {
            "html" => {
                let language = tag.get("lang").or(tag.get("xml:lang"));
                self.metadata.language = language.and_then(language_tag);
            }
            "link" if is("stylesheet") && !is("alternate") && applies(tag) => {
                let href = tag.get("href").map(str::to_owned);
                self.styles.extend(href.map(Styles::Linked));
            }
            "meta" => {
                if let (Some(name), Some(content)) = (tag.get("name"), tag.get("content")) {
                    self.take_meta(&name.to_ascii_lowercase(), content);
                }
            }
            _ => {}
        }
    }

    fn take_meta(&mut self, name: &str, content: &str) {
        let metadata = &mut self.metadata;
        let field = match name
            .trim_start_matches("dc.")
            .trim_start_matches("dcterms.")
        {
            "author" | "creator" => {
                let author = metadata.author.get_or_insert_default();
                if author.is_empty() {
                    *author += content;
                } else if author.len() < 1024 && !author.contains(content) {
                    *author += &format!(" & {content}");
                }
                return;
            }
            "rocket-menu" => {
                let entry = content.rsplit_once('=');
                let entry = entry.map(|(label, href)| (label.to_owned(), href.to_owned()));
                return self.menu.extend(entry);
            }
            "language" => {
                metadata.language = metadata.language.take().or(language_tag(content));
                return;
            }
            "title" => &mut metadata.title,
            "publisher" => &mut metadata.publisher,
            "rights" | "copyright" => &mut metadata.rights,
            "identifier" | "isbn" => &mut metadata.identifier,
            "subject" | "genre" => &mut metadata.subject,
            "description" => &mut metadata.description,
            "date" => &mut metadata.date,
            _ => return,
        };
        field.get_or_insert_with(|| content.to_owned());
    }
}

fn applies(tag: &Tag) -> bool {
    let is_css = |kind: &str| kind.is_empty() || kind.to_ascii_lowercase().contains("css");
    tag.get("type").is_none_or(is_css) && tag.get("media").is_none_or(is_for_screens)
}
