//! Names that any system can give a file.

/// `name` as one harmless path component.
pub(super) fn safe(name: &str) -> String {
    const LONGEST: usize = 60;
    let barred = |c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c);
    let name: String = name.replace(barred, "_").chars().take(LONGEST).collect();
    // Windows drops these at the end of a name, and a name of dots alone is a folder.
    let name = name.trim_end_matches(['.', ' ']);
    if name.split('.').next().is_none_or(|s| s.trim().is_empty()) || is_device(name) {
        return format!("_{name}");
    }
    name.to_owned()
}

/// Whether Windows takes a file of this name for a device, as it does with any extension.
pub(super) fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).trim_end();
    let stem = stem.to_ascii_lowercase();
    let port = stem.strip_suffix(|c: char| c.is_ascii_digit() || "¹²³".contains(c));
    matches!(port, Some("com" | "lpt"))
        || matches!(&*stem, "con" | "prn" | "aux" | "nul" | "conin$" | "conout$")
}
