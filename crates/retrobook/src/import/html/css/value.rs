//! The values of CSS properties and of HTML's attributes.

use std::ops::Add;

use crate::model::{Align, Color, Family, Length, VerticalAlign};

const PIXELS_PER_EM: f32 = 16.0;
/// The width of a page, for adding a share of it to other distances.
const EMS_PER_PAGE: f32 = 30.0;

/// A sum of lengths, which keeps its unit as long as it has only one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Distance {
    em: f32,
    pixels: f32,
    percent: f32,
}

impl Distance {
    pub(crate) fn of_ems(em: f32) -> Self {
        Self {
            em,
            ..Self::default()
        }
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
        let number = digits.parse::<f32>().ok().filter(|n| n.abs() < 1e6)?;
        let mut distance = Self::default();
        match &text[digits.len()..] {
            "em" | "rem" => distance.em = number,
            "ex" | "ch" => distance.em = number / 2.0,
            "%" | "vw" | "vh" => distance.percent = number,
            "" | "px" => distance.pixels = number,
            "pt" => distance.pixels = number * 4.0 / 3.0,
            "pc" => distance.pixels = number * 16.0,
            "in" => distance.pixels = number * 96.0,
            "cm" => distance.pixels = number * 96.0 / 2.54,
            "mm" => distance.pixels = number * 96.0 / 25.4,
            _ => return None,
        }
        Some(distance)
    }

    pub(crate) fn ems(self) -> f32 {
        self.em + self.pixels / PIXELS_PER_EM + self.percent / 100.0 * EMS_PER_PAGE
    }

    /// The model counts in whole units, so a fraction of an em becomes pixels.
    pub(crate) fn length(self) -> Option<Length> {
        /// A margin that is wider leaves no room for text on a small screen.
        const MOST_EMS: f32 = 20.0;
        let ems = self.ems().clamp(-MOST_EMS, MOST_EMS);
        if ems.abs() < 0.1 {
            None
        } else if self.percent == 0.0 && self.pixels == 0.0 && ems.fract() == 0.0 {
            Some(Length::Em(ems as i16))
        } else if self.em == 0.0 && self.pixels == 0.0 && self.percent.abs() >= 1.0 {
            Some(Length::Percent((ems / EMS_PER_PAGE * 100.0).round() as i16))
        } else {
            Some(Length::Pixels((ems * PIXELS_PER_EM).round() as i16))
        }
    }
}

impl Add for Distance {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            em: self.em + other.em,
            pixels: self.pixels + other.pixels,
            percent: self.percent + other.percent,
        }
    }
}

/// The size of letters, in the steps of the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    /// From that of the text around.
    Relative(f32),
    /// From that of the body text.
    Absolute(f32),
}

impl Size {
    pub(super) fn parse(text: &str) -> Option<Self> {
        const STEP: f32 = 1.25;
        let named = [
            ("smaller", Self::Relative(-1.0)),
            ("larger", Self::Relative(1.0)),
            ("xx-small", Self::Absolute(-2.0)),
            ("x-small", Self::Absolute(-2.0)),
            ("small", Self::Absolute(-1.0)),
            ("medium", Self::Absolute(0.0)),
            ("large", Self::Absolute(1.0)),
            ("x-large", Self::Absolute(2.0)),
            ("xx-large", Self::Absolute(3.0)),
        ];
        keyword(text, &named).or_else(|| {
            let size = Distance::parse(text).filter(|size| size.ems() > 0.0)?;
            Some(if size.percent > 0.0 {
                Self::Relative(f32::log(size.percent / 100.0, STEP))
            } else if size.em > 0.0 && !text.ends_with("rem") {
                Self::Relative(size.em.log(STEP))
            } else {
                Self::Absolute(size.ems().log(STEP))
            })
        })
    }
}

pub(crate) fn vertical_align(text: &str) -> Option<VerticalAlign> {
    let known = [
        ("top", VerticalAlign::Top),
        ("middle", VerticalAlign::Middle),
        ("bottom", VerticalAlign::Bottom),
    ];
    keyword(text, &known)
}

pub(crate) fn align(text: &str) -> Option<Align> {
    let known = [
        ("left", Align::Left),
        ("center", Align::Center),
        ("right", Align::Right),
        ("justify", Align::Justify),
    ];
    keyword(text, &known)
}

/// A length above zero.
pub(crate) fn length(text: &str) -> Option<Length> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
    let number = digits.parse::<f32>().ok()?.round() as i16;
    let length = match &text[digits.len()..] {
        "%" => Length::Percent(number),
        "em" => Length::Em(number),
        "" | "px" | "pt" => Length::Pixels(number),
        _ => return None,
    };
    (number > 0).then_some(length)
}

pub(crate) fn family(text: &str) -> Option<Family> {
    // Monotype is a foundry.
    let text = text.to_ascii_lowercase().replace("monotype", "");
    let names = [
        ("mono", Family::Monospace),
        ("courier", Family::Monospace),
        ("sans", Family::SansSerif),
        ("arial", Family::SansSerif),
        ("helvetica", Family::SansSerif),
    ];
    let (_, family) = names.iter().find(|(name, _)| text.contains(name))?;
    Some(*family)
}

pub(crate) fn color(text: &str) -> Option<Color> {
    /// The sixteen names of HTML 4.
    const NAMED: [(&str, u32); 16] = [
        ("aqua", 0x00FFFF),
        ("black", 0x000000),
        ("blue", 0x0000FF),
        ("fuchsia", 0xFF00FF),
        ("gray", 0x808080),
        ("green", 0x008000),
        ("lime", 0x00FF00),
        ("maroon", 0x800000),
        ("navy", 0x000080),
        ("olive", 0x808000),
        ("purple", 0x800080),
        ("red", 0xFF0000),
        ("silver", 0xC0C0C0),
        ("teal", 0x008080),
        ("white", 0xFFFFFF),
        ("yellow", 0xFFFF00),
    ];
    if let Some(arguments) = text.strip_prefix("rgb(") {
        let mut levels = arguments.split([',', ' ', ')']).filter(|n| !n.is_empty());
        let mut level = || levels.next()?.parse().ok();
        return Some(Color([level()?, level()?, level()?]));
    }
    let (value, digits) = match keyword(text, &NAMED) {
        Some(value) => (value, 6),
        None => {
            let digits = text.trim_start_matches('#');
            (u32::from_str_radix(digits, 16).ok()?, digits.len())
        }
    };
    let [_, red, green, blue] = value.to_be_bytes();
    match digits {
        3 if text.starts_with('#') => Some(Color([green, blue >> 4, blue & 15].map(|n| n * 0x11))),
        6 => Some(Color([red, green, blue])),
        _ => None,
    }
}

pub(crate) fn keyword<T: Copy>(text: &str, known: &[(&str, T)]) -> Option<T> {
    let (_, value) = known
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text))?;
    Some(*value)
}
