use alloc::{borrow::Cow, string::String, vec, vec::Vec};

use bytes_util::{Reader, Truncated, Writer, text};
use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};

use crate::{Error, Result};

/// One of the seven strings that describe a book.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Property {
    /// The identifier, such as an ISBN. A download has `SOURCE_ID:SOURCE_TYPE:` before it.
    Identifier,
    /// The shelf on which the device shows the book.
    Category,
    /// A subcategory. Newer books keep their page counts here, as `outPages=N&inPages=M`.
    Subcategory,
    /// The title.
    Title,
    /// The author's last name.
    LastName,
    /// The author's middle name.
    MiddleName,
    /// The author's first name. Most books put the whole name here.
    FirstName,
}

/// What the online bookshelf appends to the properties of a book that it delivers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ServerBlock {
    /// The issue of a periodical. A book has none.
    pub issue_number: Option<u32>,
    /// The feed of a periodical. A book's is empty.
    pub content_feed: String,
    /// `SOURCE_ID:SOURCE_TYPE:None`.
    pub source: String,
    /// The last field.
    pub unknown: u32,
}

impl ServerBlock {
    const VERSION: u32 = 2;
    const NO_ISSUE: u32 = u32::MAX;

    fn read(input: &mut Reader<'_>) -> core::result::Result<Option<Self>, Truncated> {
        if input.u32_be()? != Self::VERSION {
            return Ok(None);
        }
        Ok(Some(Self {
            issue_number: Some(input.u32_be()?).filter(|&issue| issue != Self::NO_ISSUE),
            content_feed: decode(input.c_string()?, None),
            source: decode(input.c_string()?, None),
            unknown: input.u32_be()?,
        }))
    }

    fn write(&self, out: &mut Writer) -> Result<()> {
        out.u32_be(Self::VERSION);
        out.u32_be(self.issue_number.unwrap_or(Self::NO_ISSUE));
        out.c_string(&encode(&self.content_feed, None)?);
        out.c_string(&encode(&self.source, None)?);
        out.u32_be(self.unknown);
        Ok(())
    }
}

/// The seven strings and then all that follows them: fewer pieces if the block ends early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Properties(Vec<Vec<u8>>);

impl Default for Properties {
    fn default() -> Self {
        Self(vec![Vec::new(); Self::STRINGS + 1])
    }
}

impl Properties {
    const STRINGS: usize = 7;

    pub(crate) fn parse(block: &[u8]) -> Self {
        let pieces = block.splitn(Self::STRINGS + 1, |&byte| byte == 0);
        Self(pieces.map(<[u8]>::to_vec).collect())
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        self.0.join(&0)
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.0.len() > Self::STRINGS
    }

    pub(crate) fn get(&self, property: Property, encoding: Option<&'static Encoding>) -> String {
        let bytes = self.0.get(property as usize).map_or(&[][..], Vec::as_slice);
        decode(bytes, encoding)
    }

    pub(crate) fn set(
        &mut self,
        property: Property,
        value: &str,
        encoding: Option<&'static Encoding>,
    ) -> Result<()> {
        let value = encode(value, encoding)?.into_owned();
        let block = self.server_block().map(|_| self.after_padding().to_vec());
        self.0.resize(Self::STRINGS + 1, Vec::new());
        self.0[property as usize] = value;
        if let Some(block) = block {
            self.append_aligned(&block);
        }
        Ok(())
    }

    /// Writes each string anew in another encoding.
    pub(crate) fn convert(
        &mut self,
        from: Option<&'static Encoding>,
        to: Option<&'static Encoding>,
    ) -> Result<()> {
        use Property::{Category, FirstName, Identifier, LastName, MiddleName, Subcategory, Title};

        for property in [
            Identifier,
            Category,
            Subcategory,
            Title,
            LastName,
            MiddleName,
            FirstName,
        ] {
            self.set(property, &self.get(property, from), to)?;
        }
        Ok(())
    }

    pub(crate) fn server_block(&self) -> Option<ServerBlock> {
        ServerBlock::read(&mut Reader::new(self.after_padding())).ok()?
    }

    pub(crate) fn set_server_block(&mut self, block: Option<&ServerBlock>) -> Result<()> {
        let mut out = Writer::new();
        block.map(|block| block.write(&mut out)).transpose()?;
        self.0.resize(Self::STRINGS + 1, Vec::new());
        self.0[Self::STRINGS].clear();
        if block.is_some() {
            self.append_aligned(out.as_bytes());
        }
        Ok(())
    }

    /// The server block starts at a multiple of four, as the properties themselves do.
    fn padding(&self) -> usize {
        let strings = self.0.iter().take(Self::STRINGS);
        let len: usize = strings.map(|string| string.len() + 1).sum();
        len.next_multiple_of(4) - len
    }

    fn after_padding(&self) -> &[u8] {
        let tail = self.0.get(Self::STRINGS);
        tail.and_then(|tail| tail.get(self.padding()..))
            .unwrap_or_default()
    }

    fn append_aligned(&mut self, block: &[u8]) {
        self.0[Self::STRINGS] = [&[0; 3][..self.padding()], block].concat();
    }
}

/// Nothing says how properties are encoded, and editors on different systems have written them.
pub(crate) fn decode(bytes: &[u8], encoding: Option<&'static Encoding>) -> String {
    if let Some(encoding) = encoding {
        return text::decode(bytes, encoding).into_owned();
    }
    if let Some(utf8) = as_utf8(bytes).filter(|text| !has_mac_quote(text)) {
        return utf8.into();
    }
    let [mac, windows] = [MACINTOSH, WINDOWS_1252].map(|encoding| text::decode(bytes, encoding));
    let windows_fits = oddities(&windows) < oddities(&mac);
    if windows_fits { windows } else { mac }.into_owned()
}

/// A string that was cut to a number of bytes may end inside a character, which is left out.
fn as_utf8(bytes: &[u8]) -> Option<&str> {
    let error = match str::from_utf8(bytes) {
        Ok(text) => return Some(text),
        Err(error) => error,
    };
    // A last letter in a code page looks like a cut one, so it takes a whole one to tell.
    let whole = str::from_utf8(&bytes[..error.valid_up_to()]).ok()?;
    (error.error_len().is_none() && !whole.is_ascii()).then_some(whole)
}

/// In Mac Roman, a `“` or `’` before an accent, as in `l’école`, is also a rare Cyrillic or an Armenian
/// letter in UTF-8. Those do not go on in Latin letters.
fn has_mac_quote(utf8: &str) -> bool {
    let mut after = utf8
        .split(|c| matches!(c, '\u{480}'..='\u{4BF}' | '\u{540}'..='\u{57F}'))
        .skip(1);
    after.any(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic()))
}

/// Counts the characters that are unlikely in a name or a title where they stand.
fn oddities(text: &str) -> usize {
    let padded: Vec<char> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    let is_odd = |window: &&[char]| match **window {
        [_, this, _] if this.is_ascii() => false,
        [
            _,
            'Š' | 'š' | 'Ž' | 'ž' | 'Ÿ' | 'ƒ' | 'ˆ' | 'ˇ' | 'ı' | 'ﬁ' | 'ﬂ',
            _,
        ] => true,
        [before, this, after] if this.is_uppercase() => {
            before.is_lowercase() || (before.is_uppercase() && after.is_lowercase())
        }
        // Windows' apostrophe is this letter on the Macintosh, and its dashes are the next two.
        [before, 'í', 's'] => before.is_alphabetic(),
        [' ', 'ñ' | 'ó', ' '] => true,
        [_, this, _] if this.is_lowercase() => false,
        [before, '’', after] => before.is_alphabetic() && "aeiou".contains(after),
        [before, this, after] => {
            this.is_control()
                || (before.is_alphabetic() && after.is_alphabetic())
                || ((before.is_alphabetic() || after.is_alphabetic())
                    && !"‘“”«»–—…¡¿®™©°\u{A0}".contains(this))
        }
        _ => false,
    };
    padded.windows(3).filter(is_odd).count()
}

pub(crate) fn encode<'t>(
    value: &'t str,
    encoding: Option<&'static Encoding>,
) -> Result<Cow<'t, [u8]>> {
    if value.contains('\0') {
        return Err(Error::Unsupported("a string cannot hold a NUL"));
    }
    let bytes = text::encode(value, encoding.unwrap_or(MACINTOSH))?;
    // The rare Mac Roman string that would be taken for something else is safe in UTF-8.
    if encoding.is_none() && decode(&bytes, None) != value {
        return Ok(value.as_bytes().into());
    }
    Ok(bytes)
}
