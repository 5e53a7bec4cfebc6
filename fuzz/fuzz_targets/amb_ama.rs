//! AMA markup: lines are written and read back the same, and wrapped text always fits.
#![no_main]

use amb::{CodePage, LINE_WIDTH, Line};

libfuzzer_sys::fuzz_target!(|ama: &[u8]| {
    for page in [CodePage::default(), CodePage::UTF_8] {
        let lines: Vec<Line> = amb::lines(ama, &page).collect();
        let written: String = lines.iter().map(|line| line.to_ama().unwrap()).collect();
        assert!(amb::lines(&page.encode(&written).unwrap(), &page).eq(lines));
    }

    let text = String::from_utf8_lossy(ama).replace(['\0', '\u{FEFF}'], "");
    let mut shown = String::new();
    for line in amb::lines(amb::wrap(&text).as_bytes(), &CodePage::UTF_8) {
        assert!(line.text().chars().count() <= LINE_WIDTH);
        shown += &line.text();
    }
    let ink = |text: &str| text.replace(char::is_whitespace, "");
    assert_eq!(ink(&shown), ink(&text));
});
