//! `info`, `text`, `extract`, `check` and `search`, and what all commands have in common.
#![cfg(feature = "cli")]

mod tool;

use std::{
    fs,
    process::{Command, Stdio},
};

use tool::{Folder, palmdoc, samples, testdata};

/// An AMB archive laid out by hand, since the builder refuses bad names.
fn amb(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut file = [&b"AMB1"[..], &(entries.len() as u16).to_le_bytes()].concat();
    let mut offset = 6 + 20 * entries.len() as u32;
    for (name, text) in entries {
        let sum = text
            .bytes()
            .fold(0u16, |sum, b| sum.rotate_right(1).wrapping_add(b.into()));
        file.extend(format!("{name:\0<12}").bytes());
        file.extend(offset.to_le_bytes());
        file.extend([text.len() as u16, sum].map(u16::to_le_bytes).concat());
        offset += text.len() as u32;
    }
    file.extend(entries.iter().flat_map(|(_, text)| text.bytes()));
    file
}

#[test]
fn tells_the_format_by_content_whatever_the_extension() {
    let folder = Folder::new();
    let formats = ["amb", "rocketbook", "softbook-imp", "ereader", "palmdoc"];
    for (sample, format) in samples().iter().zip(formats) {
        folder.write("book.mbp", fs::read(sample).unwrap());
        let info = folder.json(&["info", "--json", "book.mbp"]);
        assert_eq!(info["format"], format);
        assert_eq!(info["encrypted"], false);
        assert_eq!(info["warnings"], serde_json::json!([]));
        assert!(info["title"].is_string() && info.get("author").is_some());
    }
}

#[test]
fn a_palm_title_that_spells_another_signature_does_not_mislead() {
    let folder = Folder::new();
    let document = palmdoc::Document::builder().title("AMB1 notes").text("x");
    folder.write("b", document.build().unwrap().serialize().unwrap());
    assert_eq!(folder.json(&["info", "--json", "b"])["format"], "palmdoc");
}

#[test]
fn a_bad_file_gets_one_line_with_its_name_and_the_cause() {
    let folder = Folder::new();
    folder.write("empty", "");
    folder.fails(&["info", "empty"], &["empty: ", "an empty file"]);
    folder.fails(&["text", "absent"], &["absent: "]);
    let mobi = testdata("mbp-annotations/source/causeway.mobi");
    folder.fails(&["info", &mobi], &["causeway.mobi: ", "BOOKMOBI"]);
    folder.fails(&["text", "--raw", &samples()[0]], &["no single main text"]);
}

#[test]
fn every_command_says_that_a_book_is_truncated() {
    for sample in samples() {
        let (folder, bytes) = (Folder::new(), fs::read(sample).unwrap());
        folder.write("cut", &bytes[..bytes.len() / 2]);
        for command in [&["info"][..], &["text"], &["convert", "-o", "cut.epub"]] {
            folder.fails(&[command, &["cut"]].concat(), &["cut: ", "truncated"]);
        }
        folder.fails(&["extract", "cut", "parts"], &["cut: ", "truncated"]);
        assert!(!folder.path("cut.epub").exists());
    }
}

#[test]
fn bad_usage_exits_with_2() {
    let (folder, [book, ..]) = (Folder::new(), samples());
    for args in [
        &[][..],
        &["info"],
        &["text", &book, "--encoding", "klingon"],
        &["convert", &book, "-o", "book.pdf"],
        &["convert", &book, &book, "-o", "book.epub"],
        &["search", &book, " "],
    ] {
        assert_eq!(folder.run(args).status, Some(2), "{args:?}");
    }
}

#[test]
fn help_has_examples_and_completions_name_the_commands() {
    let folder = Folder::new();
    for command in [
        "convert", "info", "text", "extract", "notes", "check", "search", "pack",
    ] {
        assert!(folder.ok(&[command, "--help"]).out.contains("Example"));
        assert!(folder.ok(&["completions", "bash"]).out.contains(command));
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    folder.write("long.pdb", palmdoc("a line\n".repeat(50_000)));
    let mut command = Command::new(tool::BINARY);
    command.arg("text").arg(folder.path("long.pdb"));
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn guesses_a_code_page_and_takes_an_override() {
    let folder = Folder::new();
    for (text, encoding) in [
        (
            "Вечером над рекой поднялся туман, и паром остался у берега.\n",
            encoding_rs::WINDOWS_1251,
        ),
        (
            "Večer se nad řekou zvedla mlha a přívoz zůstal u břehu.\n",
            encoding_rs::WINDOWS_1250,
        ),
        (
            "夕方、川に霧が出て、渡し船は岸に残りました。\n",
            encoding_rs::SHIFT_JIS,
        ),
        (
            "Le soir, le bac resta près de la berge — déjà.\n",
            encoding_rs::UTF_8,
        ),
        ("På færgen så vi søen.\n", encoding_rs::WINDOWS_1252),
        ("It cost £5, or ½ of that.\n", encoding_rs::WINDOWS_1252),
    ] {
        folder.write("b", palmdoc(encoding.encode(text).0));
        assert_eq!(folder.ok(&["text", "b"]).out, text);
    }
    folder.write("b", palmdoc(b"\xE9\n"));
    assert_eq!(
        folder.ok(&["text", "b", "--encoding", "windows-1251"]).out,
        "й\n"
    );
    assert_eq!(folder.ok(&["text", "b", "--raw"]).bytes, b"\xE9\n");
}

#[test]
fn no_control_sequence_reaches_the_terminal() {
    let folder = Folder::new();
    let entries = [
        ("title", "\x1B]0;x\x07\u{9B}"),
        ("\x1B[2J.ama", "word \x1B[2J \u{9B} %l\x1B:x\n"),
    ];
    folder.write("b", amb(&entries));
    for args in [
        &["info", "b"][..],
        &["info", "--json", "b"],
        &["text", "b"],
        &["check", "b"],
        &["search", "b", "word"],
        &["convert", "b", "--to", "text", "-o", "-"],
        &["extract", "b", "parts"],
    ] {
        let run = folder.run(args);
        let shown = run.out + &run.err;
        assert!(!shown.is_empty());
        assert!(
            !shown.contains(|c: char| c.is_control() && c != '\n'),
            "{shown:?}"
        );
    }
}

#[test]
fn extract_keeps_hostile_names_inside_the_folder_and_apart() {
    let folder = Folder::new();
    let names = [
        "../up", "/abs", "..", "", "a\\b", "same", "SAME", "same", "same-2", "nul.ama",
    ];
    let texts: Vec<String> = (0..names.len()).map(|index| index.to_string()).collect();
    let entries: Vec<_> = names
        .into_iter()
        .zip(texts.iter().map(String::as_str))
        .collect();
    folder.write("b", amb(&entries));
    folder.ok(&["extract", "b", "deep/parts"]);

    let mut written: Vec<Vec<u8>> = folder.files("deep/parts").into_values().collect();
    written.sort();
    assert_eq!(
        written,
        texts.iter().map(String::as_bytes).collect::<Vec<_>>()
    );
    assert_eq!(folder.files(".").len(), names.len() + 1);
}

#[test]
fn extract_overwrites_only_with_force() {
    let folder = Folder::new();
    folder.write("b", amb(&[("a.ama", "a"), ("index.ama", "new")]));
    folder.write("parts/index.ama", "mine");
    folder.fails(&["extract", "b", "parts"], &["index.ama", "--force"]);
    assert_eq!(folder.files("parts").len(), 1);
    folder.ok(&["extract", "b", "parts", "--force"]);
    assert_eq!(folder.read("parts/index.ama"), b"new");
}

#[test]
fn check_fails_on_errors_but_not_on_warnings() {
    let folder = Folder::new();
    let mut book = amb(&[("index.ama", "fine\n%lgone.ama:link\n")]);
    folder.write("warned", &book);
    assert!(folder.ok(&["check", "warned"]).out.contains("gone.ama"));

    book[27] ^= 1;
    folder.write("damaged", &book);
    assert!(folder.ok(&["text", "damaged"]).err.contains("checksum"));
    let run = folder.run(&["check", "--json", "damaged", "absent", "warned"]);
    assert_eq!(run.status, Some(1));
    let report: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    let first = |file: usize| report[file]["problems"][0]["severity"].as_str().unwrap();
    assert_eq!(
        [first(0), first(1), first(2)],
        ["error", "error", "warning"]
    );
}

#[test]
fn search_finds_whole_words_in_any_case_with_their_place() {
    let folder = Folder::new();
    let entries = [
        ("index.ama", "\n\nfirst\nthe %hLamp%t burns\n"),
        ("b.ama", "lamps, clamp\n"),
    ];
    folder.write("b", amb(&entries));
    assert_eq!(
        folder.ok(&["search", "b", "lamp"]).out,
        "index.ama:4: the Lamp burns\n"
    );
    assert_eq!(folder.ok(&["search", "-l", "b", "CLAMP"]).out, "b.ama\n");
    assert_eq!(folder.ok(&["search", "b", "absent"]).out, "");
}
