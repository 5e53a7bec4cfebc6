use des::{
    Des,
    cipher::{Block, BlockCipherDecrypt, BlockCipherEncrypt, KeyInit},
};

use crate::{
    Book, Error, Kind, Result, catalog,
    records::{Field, KeyContainer, SOLE_ID},
    resource_file::ResourceFile,
    text::code,
};

const ENCRYPTED: u32 = 2;

/// With the feature `des`.
///
/// No encrypted book was at hand and the cipher's mode is not documented, so this is unverified:
/// it assumes ECB, with a last block of under eight bytes left as it is.
impl Book<'_> {
    /// Encrypts the text, and adds a `!!ky` resource of version 3, which does not hold the key.
    ///
    /// # Errors
    ///
    /// If the text is missing or is encrypted already.
    pub fn encrypt(&mut self, key: [u8; 8]) -> Result<()> {
        self.lock(key, 3, [0; 8])
    }

    /// Encrypts the text, and adds a `!!ky` resource of version 2, which holds `key` encrypted with
    /// the key of one device.
    ///
    /// # Errors
    ///
    /// As [`encrypt`](Self::encrypt).
    pub fn encrypt_for_device(&mut self, key: [u8; 8], device_key: [u8; 8]) -> Result<()> {
        let mut wrapped = key;
        Des::new(&device_key.into()).encrypt_block((&mut wrapped).into());
        self.lock(key, 2, wrapped)
    }

    /// Decrypts the text and removes `!!ky`. A book that is not encrypted stays as it is.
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
        self.remove_keys();
        Ok(())
    }

    fn lock(&mut self, key: [u8; 8], version: u32, device_key: [u8; 8]) -> Result<()> {
        self.readable_text()?;
        let container = KeyContainer {
            unknown: [1, 0],
            version,
            device_key,
            // Nobody has described how this is made.
            book_key: [0; 16],
        };
        let order = self.device().byte_order();
        let mut file = ResourceFile::new(Kind::KEY, order);
        file.add(SOLE_ID, b"Data fork", container.to_bytes(order).into())?;
        self.remove_keys();
        self.add_member(file)?;
        self.apply(key, ENCRYPTED, Des::encrypt_block)
    }

    fn remove_keys(&mut self) {
        self.members.retain(|member| member.kind() != Kind::KEY);
        self.catalog = catalog::list(&self.members, self.limits);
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
