//! The CSS properties that the document model has a use for.

use super::{
    syntax::parts,
    value::{Distance, Size, align, color, family, keyword},
};
use crate::model::{Align, Color, Family, Marker, Script};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Display {
    None,
    Block,
    /// It stands beside its neighbours, but apart from them.
    Cell,
    /// Whatever the element is by itself.
    Other,
}

/// What becomes of white space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Spaces {
    #[default]
    Collapsed,
    /// Line ends are kept.
    Lines,
    /// All is kept, and long lines are wrapped.
    Wrapped,
    Fixed,
}

macro_rules! declared {
    ($($name:ident: $kind:ty,)*) => {
        /// What rules say about one element. A property that they leave open is `None`.
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub(crate) struct Declared {
            $(pub(crate) $name: Option<$kind>,)*
        }

        impl Declared {
            pub(crate) fn overrule(&mut self, stronger: &Self) {
                $(self.$name = stronger.$name.or(self.$name);)*
            }
        }
    };
}

declared! {
    bold: bool,
    italic: bool,
    underline: bool,
    strike: bool,
    small_caps: bool,
    script: Option<Script>,
    family: Option<Family>,
    size: Size,
    color: Color,
    background: Color,
    align: Align,
    indent: Distance,
    margin_top: Distance,
    margin_right: Distance,
    margin_bottom: Distance,
    margin_left: Distance,
    padding_right: Distance,
    padding_left: Distance,
    // Whether the left margin takes up the spare room.
    centered: bool,
    display: Display,
    visible: bool,
    float: Option<Align>,
    spaces: Spaces,
    break_before: bool,
    break_after: bool,
    marker: Option<Marker>,
    // Whether a `<q>` gets quotation marks.
    quotes: bool,
    border: bool,
}

impl Declared {
    /// The ordinary declarations of a block, and those that are `!important`.
    pub(super) fn parse(block: &str) -> [Self; 2] {
        let mut both = [Self::default(); 2];
        let block = block.to_ascii_lowercase();
        for (property, value) in parts(&block, b';').filter_map(|text| text.split_once(':')) {
            let (value, flag) = value.split_once('!').unwrap_or((value, ""));
            let mut one = Self::default();
            if value.trim() != "inherit" {
                one.set(property.trim(), value.trim());
            }
            both[usize::from(flag.trim() == "important")].overrule(&one);
        }
        both
    }

    fn set(&mut self, property: &str, value: &str) {
        let distance = || Distance::parse(value);
        let is_break = || {
            matches!(
                value,
                "always" | "page" | "left" | "right" | "recto" | "verso"
            )
        };
        match property {
            "font" => self.set_font(value),
            "font-family" => self.family = Some(family(value)),
            "font-size" => self.size = Size::parse(value),
            "font-style" => self.italic = Some(value == "italic" || value.starts_with("oblique")),
            "font-variant" | "font-variant-caps" => {
                self.small_caps = Some(value.contains("small-caps"));
            }
            "font-weight" => self.bold = Some(value.starts_with(['b', '6', '7', '8', '9'])),
            "color" => self.color = color(value),
            "background" | "background-color" => self.background = color(value),
            "text-decoration" | "text-decoration-line" => {
                self.underline = Some(value.contains("underline"));
                self.strike = Some(value.contains("line-through"));
            }
            "vertical-align" => self.script = Some(script(value)),
            "text-align" if value == "start" => self.align = Some(Align::Left),
            "text-align" if value == "end" => self.align = Some(Align::Right),
            "text-align" => self.align = align(value),
            "text-indent" => self.indent = distance(),
            "margin" | "padding" => self.set_sides(property, value),
            "margin-top" => self.margin_top = Some(distance().unwrap_or_default()),
            "margin-right" => self.margin_right = Some(distance().unwrap_or_default()),
            "margin-bottom" => self.margin_bottom = Some(distance().unwrap_or_default()),
            "margin-left" => {
                self.margin_left = Some(distance().unwrap_or_default());
                self.centered = Some(value == "auto");
            }
            "padding-right" => self.padding_right = distance(),
            "padding-left" => self.padding_left = distance(),
            "display" => {
                self.display = Some(match value {
                    "none" => Display::None,
                    "block" | "flex" | "grid" | "list-item" | "table" | "table-row" => {
                        Display::Block
                    }
                    "table-cell" => Display::Cell,
                    _ => Display::Other,
                });
            }
            "visibility" => self.visible = Some(!matches!(value, "hidden" | "collapse")),
            "float" => self.float = Some(align(value)),
            "white-space" => {
                let known = [
                    ("pre", Spaces::Fixed),
                    ("pre-wrap", Spaces::Wrapped),
                    ("break-spaces", Spaces::Wrapped),
                    ("pre-line", Spaces::Lines),
                ];
                self.spaces = keyword(value, &known).or(Some(Spaces::Collapsed));
            }
            "page-break-before" | "break-before" => self.break_before = Some(is_break()),
            "page-break-after" | "break-after" => self.break_after = Some(is_break()),
            "list-style" | "list-style-type" => self.marker = value.split(' ').find_map(marker),
            "quotes" => self.quotes = Some(value != "none" && !is_empty_strings(value)),
            "content" => self.quotes = Some(!matches!(value, "none" | "\"\"" | "''")),
            "border" | "border-style" => {
                self.border = Some(value.contains("solid") && !value.starts_with("0 "));
            }
            _ => {}
        }
    }

    fn set_sides(&mut self, property: &str, value: &str) {
        let values: Vec<&str> = value.split_ascii_whitespace().take(5).collect();
        let values = match values[..] {
            [all] => [all; 4],
            [top, right] => [top, right, top, right],
            [top, right, bottom] => [top, right, bottom, right],
            [top, right, bottom, left] => [top, right, bottom, left],
            _ => return,
        };
        for (side, value) in ["top", "right", "bottom", "left"].into_iter().zip(values) {
            self.set(&format!("{property}-{side}"), value);
        }
    }

    /// The shorthand also undoes whatever it does not name.
    fn set_font(&mut self, value: &str) {
        let mut words = value.split([' ', '/']);
        let has = |wanted: &[&str]| words.clone().any(|word| wanted.contains(&word));
        self.italic = Some(has(&["italic", "oblique"]));
        self.bold = Some(has(&["bold", "bolder", "600", "700", "800", "900"]));
        self.small_caps = Some(has(&["small-caps"]));
        self.family = Some(family(value));
        self.size =
            words.find_map(|word| Size::parse(word).filter(|_| word.parse::<f32>().is_err()));
    }
}

fn is_empty_strings(value: &str) -> bool {
    value.chars().all(|c| matches!(c, '"' | '\'' | ' '))
}

fn script(value: &str) -> Option<Script> {
    let known = [("super", Script::Super), ("sub", Script::Sub)];
    keyword(value, &known).or_else(|| match Distance::parse(value)?.ems() {
        0.2.. => Some(Script::Super),
        ..-0.2 => Some(Script::Sub),
        _ => None,
    })
}

fn marker(word: &str) -> Option<Option<Marker>> {
    Some(Some(match word {
        "none" => return Some(None),
        "disc" | "circle" | "square" => Marker::Bullet,
        "decimal" | "decimal-leading-zero" => Marker::Decimal,
        "lower-alpha" | "lower-latin" => Marker::LowerAlpha,
        "upper-alpha" | "upper-latin" => Marker::UpperAlpha,
        "lower-roman" => Marker::LowerRoman,
        "upper-roman" => Marker::UpperRoman,
        _ => return None,
    }))
}
