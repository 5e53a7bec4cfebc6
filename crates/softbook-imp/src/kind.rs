use core::fmt;

/// The four-character type of a member and of the resources in it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(pub [u8; 4]);

/// What names a resource within a book.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ResourceId {
    /// Its type.
    pub kind: Kind,
    /// Its id among the resources of that type.
    pub number: u16,
}

macro_rules! kinds {
    ($($name:ident = $code:literal: $meaning:literal,)*) => {
        impl Kind {
            $(
                #[doc = concat!("`\"", $code, "\"`: ", $meaning, ".")]
                pub const $name: Self = Self(*$code.as_bytes().first_chunk().unwrap());
            )*

            /// Whether a member of this type is known to be the text or a file of resources.
            pub(crate) fn is_known(self) -> bool {
                matches!(self, $(Self::$name)|*)
            }
        }
    };
}

kinds! {
    TEXT = "    ": "the text, which is the one member without resources",
    COMPRESSION = "!!cm": "how the text is compressed",
    KEY = "!!ky": "the encrypted key",
    HYPHENS = "Hyp2": "soft hyphens",
    STYLES = "Styl": "styles",
    STYLE_RUNS = "StRn": "where styles apply",
    LONG_STYLE_RUNS = "StR2": "where styles apply, in several resources",
    EXTENDED_STYLES = "ESts": "widow and orphan settings",
    BACKGROUND = "BGcl": "the colour of the page",
    MARGINS = "Mrgn": "values without a known effect",
    RULES = "HRle": "horizontal rules",
    LINKS = "Lnks": "links",
    ADDRESSES = "eLnk": "the addresses of external links",
    ANCHORS = "AncT": "the pages that links lead to",
    TABLES = "Tabl": "tables and lists",
    ROWS = "TRow": "their rows",
    CELLS = "TCel": "their cells",
    IMAGE_RUNS = "ImRn": "where images stand in the text",
    GIF = "GIF ": "GIF files",
    JPEG = "JPEG": "JPEG files",
    PNG = "PNG ": "PNG files",
    PICT = "PICT": "grey bitmaps of the device's own format",
    PIC2 = "PIC2": "the originals of the bitmaps with the same ids",
    SMALL_PAGES = "BPgz": "the pages in the small font",
    LARGE_PAGES = "BPgZ": "the pages in the large font",
    SMALL_RUNNING = "HfPz": "running headers and footers in the small font",
    LARGE_RUNNING = "HfPZ": "running headers and footers in the large font",
    SMALL_IMAGES = "Pcz0": "where images are drawn with the small font",
    LARGE_IMAGES = "PcZ0": "where images are drawn with the large font",
    SMALL_BORDERS = "Pcz1": "where borders are drawn with the small font",
    LARGE_BORDERS = "PcZ1": "where borders are drawn with the large font",
    PAGE_INFO = "pInf": "the numbers of pages",
    DRAWING_INFO = "PPic": "the numbers of images and borders",
    SWAP_LAYOUTS = "!!sw": "the fields of the other types",
    DEVICE_MASK = "Devm": "the devices that the book is for",
    READING_POSITION = "BPos": "where the reader stopped",
}

impl Kind {
    /// The resource of this type that has the id `number`.
    pub const fn id(self, number: u16) -> ResourceId {
        ResourceId { kind: self, number }
    }
}

/// The type without trailing spaces, and with escapes for what is not printable.
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.trim_ascii_end().escape_ascii().fmt(f)
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0.escape_ascii())
    }
}

/// As in `GIF 128`.
impl fmt::Display for ResourceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind, self.number)
    }
}
