use alloc::{borrow::Cow, boxed::Box, collections::BTreeSet, format, string::String, vec::Vec};
use core::{array, char::REPLACEMENT_CHARACTER, fmt};

use yore::code_pages::*;

use crate::{Error, Result};

pub(crate) const MAP_LEN: usize = 256;
const UTF_8: &str = "utf-8";

/// What a DOS screen draws for the bytes below 32. Those that shape an article stay as they are.
#[rustfmt::skip]
const GLYPHS: [char; 32] = [
    '\0', '☺', '☻', '♥', '♦', '♣', '♠', '•', '◘', '\t', '\n', '♂', '♀', '\r', '♫', '☼',
    '►', '◄', '↕', '‼', '¶', '§', '▬', '↨', '↑', '↓', '→', '←', '∟', '↔', '▲', '▼',
];
const HOUSE: (u8, char) = (0x7F, '⌂');

type Decoder = fn(u8) -> Option<char>;

/// The commonest first.
const DOS: &[(&str, Decoder)] = &[
    ("cp437", cp437),
    ("cp850", |byte| CP850.decode_byte(byte).into()),
    ("cp858", |byte| with_euro(CP850.decode_byte(byte), 'ı')),
    ("cp852", |byte| CP852.decode_byte(byte).into()),
    ("cp857", |byte| CP857.decode_byte(byte)),
    ("cp866", |byte| CP866.decode_byte(byte).into()),
    ("cp808", |byte| with_euro(CP866.decode_byte(byte), '¤')),
    ("cp855", |byte| CP855.decode_byte(byte).into()),
    ("cp737", |byte| CP737.decode_byte(byte).into()),
    ("cp869", |byte| CP869.decode_byte(byte)),
    ("cp860", |byte| CP860.decode_byte(byte).into()),
    ("cp861", |byte| CP861.decode_byte(byte).into()),
    ("cp862", |byte| CP862.decode_byte(byte).into()),
    ("cp863", |byte| CP863.decode_byte(byte).into()),
    ("cp865", |byte| CP865.decode_byte(byte).into()),
];

const WINDOWS: &[(&str, Decoder)] = &[
    ("windows-1252", |byte| CP1252.decode_byte(byte).into()),
    ("windows-1250", |byte| CP1250.decode_byte(byte).into()),
    ("windows-1251", |byte| CP1251.decode_byte(byte).into()),
    ("windows-1253", |byte| CP1253.decode_byte(byte)),
    ("windows-1254", |byte| CP1254.decode_byte(byte).into()),
    ("windows-1255", |byte| CP1255.decode_byte(byte)),
    ("windows-1256", |byte| CP1256.decode_byte(byte).into()),
    ("windows-1257", |byte| CP1257.decode_byte(byte)),
    ("windows-1258", |byte| CP1258.decode_byte(byte).into()),
    ("windows-874", |byte| CP874.decode_byte(byte)),
];

fn named() -> impl Iterator<Item = (&'static str, Decoder)> {
    DOS.iter().chain(WINDOWS).copied()
}

/// Whether every byte is the ASCII character of its value.
fn is_plain(bytes: &[u8]) -> bool {
    let is_plain = |byte| matches!(byte, b' '..=b'~') | (byte == b'\n') | (byte == b'\r');
    // Without an early exit, the compiler tests many bytes at once.
    bytes.iter().fold(true, |all, &byte| all & is_plain(byte))
}

fn glyph_byte(character: char) -> Option<u8> {
    let mut glyphs = (0..).zip(GLYPHS).chain([HOUSE]);
    glyphs.find_map(|(byte, glyph)| (glyph == character).then_some(byte))
}

fn cp437(byte: u8) -> Option<char> {
    Some(CP437.decode_byte(byte))
}

fn with_euro(character: char, displaced: char) -> Option<char> {
    Some(if character == displaced {
        '€'
    } else {
        character
    })
}

/// Names have no code page. CP437 gives each byte a character of its own, so nothing is lost.
pub(crate) fn decode_name(name: &[u8]) -> String {
    name.iter().map(|&byte| CP437.decode_byte(byte)).collect()
}

pub(crate) fn encode_name(name: &str) -> Option<Vec<u8>> {
    name.chars()
        .map(|character| CP437.encode_char(character))
        .collect()
}

/// What the bytes from 128 up mean. The default is CP437.
///
/// Those below are ASCII. But in every page other than UTF-8, a control code is the glyph that a
/// DOS screen draws for it, such as `↑` for 0x18, unless it is NUL, TAB, LF or CR.
///
/// ```
/// let page = amb::CodePage::for_label("ibm866").unwrap();
/// assert_eq!(page.decode(b"\x8F\xE0\xA8\xA2\xA5\xE2"), "Привет");
/// assert_eq!(amb::CodePage::from_map(&page.to_map().unwrap())?.name(), Some("cp866"));
/// # Ok::<(), amb::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct CodePage {
    /// `None` is UTF-8.
    table: Option<Box<Table>>,
}

#[derive(Clone, PartialEq, Eq)]
struct Table {
    characters: [char; 128],
    /// Sorted. A map may give one character to several bytes; the lowest is the one written.
    bytes: [(char, u8); 128],
}

impl Table {
    fn character(&self, byte: u8) -> char {
        match byte {
            ..0x20 => GLYPHS[usize::from(byte)],
            0x80.. => self.characters[usize::from(byte - 0x80)],
            _ if byte == HOUSE.0 => HOUSE.1,
            _ => byte.into(),
        }
    }

    /// The map comes before the glyphs, which only a DOS screen is sure to draw.
    fn byte(&self, character: char) -> Option<u8> {
        if character.is_ascii() {
            return Some(character as u8);
        }
        self.mapped(character).or_else(|| glyph_byte(character))
    }

    fn mapped(&self, character: char) -> Option<u8> {
        let at = self.bytes.partition_point(|pair| pair.0 < character);
        let &(found, byte) = self.bytes.get(at)?;
        (found == character && found != REPLACEMENT_CHARACTER).then_some(byte)
    }
}

impl CodePage {
    /// UTF-8, for reading the books that hold it although the format has one byte a character.
    pub const UTF_8: Self = Self { table: None };

    fn new(decoder: impl Fn(u8) -> Option<char>) -> Self {
        let byte = |index| 0x80 | index as u8;
        let characters = array::from_fn(|i| decoder(byte(i)).unwrap_or(REPLACEMENT_CHARACTER));
        let mut bytes = array::from_fn(|i| (characters[i], byte(i)));
        bytes.sort_unstable();
        let table = Some(Box::new(Table { characters, bytes }));
        Self { table }
    }

    /// The page with a label such as `437`, `cp850`, `IBM866`, `windows-1252` or `utf-8`.
    ///
    /// The DOS pages are 437, 737, 808, 850, 852, 855, 857, 858, 860 to 863, 865, 866 and 869.
    /// The Windows pages are 874 and 1250 to 1258. As on the web, `latin1` means 1252.
    pub fn for_label(label: &str) -> Option<Self> {
        let mut label = label.trim().to_ascii_lowercase();
        label.retain(|character| !matches!(character, '-' | '_' | ' '));
        let number = match label.as_str() {
            "utf8" => return Some(Self::UTF_8),
            "latin1" | "iso88591" => "1252",
            label => ["cp", "ibm", "dos", "oem", "windows", "win"]
                .iter()
                .find_map(|prefix| label.strip_prefix(prefix))
                .unwrap_or(label),
        };
        let has_number = |name: &str| name.trim_start_matches(|c: char| !c.is_numeric()) == number;
        let (_, decoder) = named().find(|(name, _)| has_number(name))?;
        Some(Self::new(decoder))
    }

    /// Reads a `unicode.map`. A surrogate or an ASCII control code in it becomes U+FFFD.
    ///
    /// # Errors
    ///
    /// If it is not 256 bytes long.
    pub fn from_map(map: &[u8]) -> Result<Self> {
        if map.len() != MAP_LEN {
            return Err(Error::BadMap(map.len()));
        }
        let (units, _) = map.as_chunks();
        Ok(Self::new(|byte| {
            let unit = u16::from_le_bytes(units[usize::from(byte & 0x7F)]);
            char::from_u32(unit.into()).filter(|character| !character.is_ascii_control())
        }))
    }

    /// The `unicode.map` of this page. UTF-8 has none.
    pub fn to_map(&self) -> Option<[u8; MAP_LEN]> {
        let characters = &self.table.as_ref()?.characters;
        Some(array::from_fn(|i| {
            u32::from(characters[i / 2]).to_le_bytes()[i % 2]
        }))
    }

    /// The label of this page, or `None` for a map that is none of the named pages.
    pub fn name(&self) -> Option<&'static str> {
        if self.table.is_none() {
            return Some(UTF_8);
        }
        named().find_map(|(name, decoder)| (Self::new(decoder) == *self).then_some(name))
    }

    /// The DOS pages, the commonest first. The DOS reader ignores a book's map and draws its bytes
    /// in the page of the screen, so it can show no others.
    ///
    /// Choose among them by the letters of a text, not by its punctuation: only the Greek page 869
    /// has `‘` and `’`.
    ///
    /// ```
    /// let has_all = |page: &amb::CodePage| "Łódź".chars().all(|letter| page.contains(letter));
    /// assert_eq!(amb::CodePage::dos_pages().find(has_all).unwrap().name(), Some("cp852"));
    /// ```
    pub fn dos_pages() -> impl Iterator<Item = Self> {
        DOS.iter().map(|(_, decoder)| Self::new(decoder))
    }

    /// Whether `character` can be written in this page and reads back as itself.
    pub fn contains(&self, character: char) -> bool {
        self.table.as_ref().is_none_or(|table| {
            let byte = table.byte(character);
            byte.is_some_and(|byte| table.character(byte) == character)
        })
    }

    /// The named page that lacks the fewest of `characters`.
    ///
    /// Among equals a DOS page is best, and then one whose map has `§` or `¶` if they are wanted.
    pub(crate) fn best_for(characters: &BTreeSet<char>) -> Self {
        let cost = |(rank, page): &(usize, Self)| {
            let bytes = || {
                characters
                    .iter()
                    .map(|&wanted| page.table.as_ref()?.byte(wanted))
            };
            let lacking = bytes().filter(Option::is_none).count();
            let unmapped = bytes().flatten().filter(u8::is_ascii).count();
            (lacking, *rank >= DOS.len(), unmapped)
        };
        let pages = named().map(|(_, decoder)| Self::new(decoder)).enumerate();
        pages.min_by_key(cost).unwrap_or_default().1
    }

    /// Decodes `bytes`. One that means nothing in this page becomes U+FFFD.
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        match &self.table {
            Some(table) if !is_plain(bytes) => {
                Cow::Owned(bytes.iter().map(|&byte| table.character(byte)).collect())
            }
            // This check is several times faster than the lossy conversion's own.
            _ => str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from),
        }
    }

    /// Encodes `text`.
    ///
    /// # Errors
    ///
    /// If this page lacks one of its characters.
    pub fn encode<'a>(&self, text: &'a str) -> Result<Cow<'a, [u8]>> {
        self.encode_part(text, "the text")
    }

    /// Encodes `text`, which an error calls `part`.
    pub(crate) fn encode_part<'a>(&self, text: &'a str, part: &str) -> Result<Cow<'a, [u8]>> {
        self.try_encode(text).map_err(|(at, character)| {
            let line = text[..at].split('\n').count();
            Error::Unmappable {
                place: format!("{part}, line {line}"),
                character,
                code_page: self.name().unwrap_or("the code page of this map"),
            }
        })
    }

    /// Encodes `text`, or gives the first character that this page lacks and its offset.
    pub(crate) fn try_encode<'a>(
        &self,
        text: &'a str,
    ) -> core::result::Result<Cow<'a, [u8]>, (usize, char)> {
        let Some(table) = self.table.as_ref().filter(|_| !text.is_ascii()) else {
            return Ok(Cow::Borrowed(text.as_bytes()));
        };
        let byte = |(at, character)| table.byte(character).ok_or((at, character));
        text.char_indices().map(byte).collect()
    }

    /// The size of the character that `bytes`, which are not empty, start with.
    pub(crate) fn first_len(&self, bytes: &[u8]) -> usize {
        let continues = |byte: &&u8| self.table.is_none() && matches!(byte, 0x80..0xC0);
        1 + bytes[1..].iter().take(3).take_while(continues).count()
    }
}

impl Default for CodePage {
    fn default() -> Self {
        Self::new(cp437)
    }
}

impl fmt::Debug for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let upper_half: [u8; 128] = array::from_fn(|index| 0x80 | index as u8);
        let shown = self
            .name()
            .map_or_else(|| self.decode(&upper_half), Cow::from);
        f.debug_tuple("CodePage").field(&shown).finish()
    }
}
