use des::{
    Des,
    cipher::{Block, BlockCipherDecrypt, BlockCipherEncrypt, KeyInit},
};

use crate::{Book, Error, Result, text::code};

const ENCRYPTED: u32 = 2;

/// With the feature `des`.
///
/// No encrypted book was at hand and the cipher's mode is not documented, so this is unverified:
/// it assumes ECB, with a last block of under eight bytes left as it is.
impl Book<'_> {
    /// Encrypts the text.
    ///
    /// A device also wants the key in a `!!ky` resource, encrypted with its own. That is not made.
    ///
    /// # Errors
    ///
    /// If the text is missing or is encrypted already.
    pub fn encrypt(&mut self, key: [u8; 8]) -> Result<()> {
        self.readable_text()?;
        self.apply(key, ENCRYPTED, Des::encrypt_block)
    }

    /// Decrypts the text. A book that is not encrypted stays as it is.
    ///
    /// # Errors
    ///
    /// [`Error::WrongKey`] if the result does not decompress or is not text, and then nothing is
    /// changed. An uncompressed text of only a few dozen bytes is too short to tell.
    pub fn decrypt(&mut self, key: [u8; 8]) -> Result<()> {
        if !self.is_encrypted() {
            return Ok(());
        }
        let mut plain = self.clone();
        plain.apply(key, 0, Des::decrypt_block)?;
        match plain.raw_text() {
            Ok(text) if is_plausible(&text) => *self = plain,
            Err(limit @ Error::Limit(_)) => return Err(limit),
            _ => return Err(Error::WrongKey),
        }
        Ok(())
    }

    fn apply(&mut self, key: [u8; 8], state: u32, cipher: fn(&Des, &mut Block<Des>)) -> Result<()> {
        let des = Des::new(&key.into());
        let text = self.text_member()?;
        let (blocks, _) = self.members[text].bytes.to_mut().as_chunks_mut::<8>();
        blocks
            .iter_mut()
            .for_each(|block| cipher(&des, block.into()));
        self.info.settings.encryption = state;
        Ok(())
    }
}

/// One random byte in twelve is a control code that no book uses.
fn is_plausible(text: &[u8]) -> bool {
    let is_known = |byte: u8| {
        code::is_character(byte)
            || code::ends_paragraph(byte)
            || code::is_image(byte)
            || byte == code::LINE_BREAK
    };
    text.iter().filter(|&&byte| !is_known(byte)).count() <= text.len() / 100
}
