use std::{fmt::Write, net::Ipv4Addr, sync::Arc};

/// An address outside the book that is safe to follow.
///
/// Its scheme is one that runs no code and opens no local file, and every character that could end
/// an HTML attribute or a Markdown link is percent-encoded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Url(Arc<str>);

impl Url {
    pub(crate) fn parse(address: &str) -> Option<Self> {
        let (scheme, rest) = address.trim().split_once(':')?;
        let scheme = scheme.to_ascii_lowercase();
        let sound = match scheme.as_str() {
            "http" | "https" | "ftp" | "gopher" => rest.strip_prefix("//").is_some_and(has_host),
            "mailto" | "news" => rest.starts_with(char::is_alphanumeric),
            _ => false,
        };
        sound.then(|| Self(format!("{scheme}:{}", percent_encoded(rest)).into()))
    }

    /// The address.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

fn has_host(rest: &str) -> bool {
    let authority = rest.split(['/', '?', '#']).next().unwrap_or(rest);
    let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
    let is_label = |label: &str| {
        (1..64).contains(&label.len())
            && label.trim_matches('-') == label
            && label.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
    };
    let last = host.rsplit('.').next().unwrap_or(host);
    let is_name = host.split('.').all(is_label) && last.starts_with(char::is_alphabetic);
    (is_name || host.parse::<Ipv4Addr>().is_ok()) && port.parse::<u16>().is_ok()
}

fn percent_encoded(text: &str) -> String {
    let bytes = text.as_bytes();
    let fragment = text.find('#');
    let mut encoded = String::new();
    for (at, &byte) in bytes.iter().enumerate() {
        let keep = match byte {
            b'%' => bytes
                .get(at + 1..at + 3)
                .is_some_and(|x| x.iter().all(u8::is_ascii_hexdigit)),
            b'#' => fragment == Some(at),
            _ => byte.is_ascii_alphanumeric() || b"-._~:/?@!$&*+,;=".contains(&byte),
        };
        if keep {
            encoded.push(char::from(byte));
        } else {
            let _ = write!(encoded, "%{byte:02X}");
        }
    }
    encoded
}
