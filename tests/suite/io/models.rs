//! Reading models: dialects, encodings, archives and errors.

use std::io::Write;

use munu::{Budget, ErrorKind, Format, Input, Model};
use proptest::prelude::*;

use crate::support::{assert_contains, holds, model, read_bytes, seeded, states};

const PLAIN: &str = "des (1,3,3)\n(0,\"café\",1)\n(1,\"b(1, 2)\",2)\n(2,\"café\",2)\n";

#[track_caller]
fn assert_is_plain(bytes: impl Into<Vec<u8>>) {
    let model = read_bytes(bytes, 1).unwrap();
    assert_eq!((model.initial_state(), model.state_count(), model.transition_count()), (1, 3, 3));
    assert_eq!(states(&model, "<\"café\">true"), [0, 2]);
    assert!(holds(&model, "<b(1,2)>nu X. <\"café\">X"));
}

#[test]
fn layout_and_order_do_not_matter() {
    assert_is_plain(PLAIN.trim_end());
    assert_is_plain(PLAIN.replace('\n', "\r\n"));
    assert_is_plain(PLAIN.replace('\n', "\r"));
    assert_is_plain(
        "\n des( 1 , 3,3 )     \n\n( 2 ,\tcafé , 2 ) \n(1, b(1, 2), 2)\n\n(000,\"café\",1)\n\x04\n",
    );
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn encodings_do_not_matter() {
    let marked = format!("\u{feff}{PLAIN}");
    assert_is_plain(marked.as_str());
    assert_is_plain(utf16(&marked, u16::to_le_bytes));
    assert_is_plain(utf16(&marked, u16::to_be_bytes));
    assert_is_plain(utf16(PLAIN, u16::to_le_bytes));
    let latin1: Vec<u8> = PLAIN.chars().map(|c| c as u8).collect();
    assert_is_plain(latin1);
}

#[test]
fn labels_of_all_three_tools_keep_their_text() {
    let model = model(
        r#"des (0, 7, 1)
(0, i, 0)
(0, "i", 0)
(0, "SAY !"a, b" !+3", 0)
(0,"say \"x\"",0)
(0, *, 0)
(0,#0aff#,0)
(0,42,0)"#,
    );
    assert_eq!(
        model.labels().collect::<Vec<_>>(),
        ["i", r#"SAY !"a, b" !+3"#, r#"say \"x\""#, "*", "#0aff#", "42"]
    );
}

fn gzip(text: &str) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

fn bzip2(text: &str) -> Vec<u8> {
    let mut packer = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    packer.write_all(text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

fn xz(text: &str) -> Vec<u8> {
    let options = lzma_rust2::XzOptions::with_preset(0);
    let mut packer = lzma_rust2::XzWriter::new(Vec::new(), options).unwrap();
    packer.write_all(text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

fn zstd(text: &str) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(text.as_bytes(), ruzstd::encoding::CompressionLevel::Fastest)
}

fn assert_is_read_whole_or_refused(method: &str, pack: fn(&str) -> Vec<u8>) {
    let whole = pack(PLAIN);
    assert_is_plain(whole.clone());

    let (front, back) = PLAIN.split_at(15);
    assert_is_plain([pack(front), pack(back)].concat());

    for end in 8..whole.len() {
        let error = read_bytes(&whole[..end], 1).unwrap_err();
        assert_contains(error, &format!("{method} archive is cut off"));
    }

    let mut damaged = whole.clone();
    damaged[whole.len() / 2] ^= 1;
    assert_contains(read_bytes(damaged, 1).unwrap_err(), "damaged");
}

#[test]
fn archives_are_read_whole_or_refused() {
    assert_is_read_whole_or_refused("gzip", gzip);
    assert_is_read_whole_or_refused("bzip2", bzip2);
    assert_is_read_whole_or_refused("xz", xz);
    assert_is_read_whole_or_refused("zstd", zstd);
}

#[test]
fn an_aut_file_cut_off_anywhere_is_refused() {
    for end in 0..PLAIN.len() - 1 {
        assert_eq!(read_bytes(&PLAIN.as_bytes()[..end], 1).unwrap_err().kind(), ErrorKind::Input);
    }
}

#[test]
fn faults_are_named_and_placed() {
    for (text, message) in [
        (
            "des (0,2,2)\n(0,a,1)\n",
            "1:8: the header promises 2 transitions, but the file has only 1",
        ),
        ("des (0,1,2)\n(0,a,1)\n(1,a,0)\n", "promises 1 transition, but the file has more"),
        ("des (0,4000000000,4000000000)\n(0,a,1)\n", "cut off"),
        ("des (0,1,2)\n(0,\"a", "cut off"),
        ("des (0,?,?)      \n", "never filled in"),
        ("des (0,0,0)\n", "at least one state"),
        ("des (2,0,2)\n", "1:6: state 2 is out of range"),
        ("des (0,1,2)\n\n(0,\"a\",2)\n", "3:8: state 2 is out of range"),
        ("des (0,1,2)\n(-1,a,1)\n", "2:2: expected a state number, found `-`"),
        ("des (0,1,2)\n(0,a,99999999999999999999)\n", "too large"),
        ("des (0,1,2)\n(0,,1)\n", "no label"),
        ("des (0,1,2)\n(0,\"a,1)\n", "quote"),
        ("des (0,1,3)\n(0,\"a\",1 1/2 2)\n", "2:8: probabilistic"),
        ("des (0 1/3 1,0,2)\n", "1:6: probabilistic"),
        ("des (0,0,1)\ndes (0,0,1)\n", "a second model"),
        ("---\n---\n1 [1 1/2 2 1/2] \"a\"\n", "3:3: probabilistic"),
        ("---\n---\n0 1 \"a\"\n", "count from 1"),
        ("---\n---\n1 1 \"a\" \"b\"\n", "2 labels"),
        ("b(2) Bool \"false\"\n---\n---\n", "`b` promises 2 values, but lists 1"),
        ("b(1) Bool \"false\"\n---\n1\n---\n", "3:1: value 1 of `b` is out of range"),
        ("b(1) Bool \"false\"\n---\n0\n---\n1 2 \"a\"\n", "5:3: state 2 is out of range"),
        ("b(1) Bool \"false\"\n---\n0\n", "cut off"),
        ("\0\u{8b}", "binary"),
        ("[true*]<true>true", "expected the header"),
        ("  \n", "empty"),
    ] {
        let error = read_bytes(text, 1).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input, "{text}");
        assert_contains(error, message);
    }
    assert_contains(read_bytes(*b"\x00\x8b\xaf\x83\x08", 1).unwrap_err(), "ltsconvert");
}

#[test]
fn an_fsm_file_may_leave_sections_empty() {
    let bare = model("---\n---\n1 3 \"a\"\n");
    assert_eq!((bare.state_count(), bare.initial_state()), (3, 1));
    let odd = model(
        "f(0) (A # B) -> C\r\nb(2) \"true\" \"false\"\r\n ---\r\n7 0\r\n\r\n7 1\r\n---\r\n2 1 \"---\"\r\n---\r\n2",
    );
    assert_eq!(odd.initial_state(), 2);
    assert_eq!(states(&odd, "b"), [1]);
    assert_eq!(states(&odd, "<\"---\">b"), [2]);
}

#[test]
fn a_format_that_is_asked_for_wins() {
    let input = Input::text("m", PLAIN).format(Format::Fsm);
    assert_contains(Model::read(input, &Budget::new()).unwrap_err(), "m:1:");
    assert_eq!("AUT".parse::<Format>().unwrap(), Format::Aut);
}

#[test]
fn states_that_no_transition_uses_cost_nothing() {
    let huge = model("des (7,2,1000000000000)\n(7,a,3999999999)\n(3999999999,b,7)\n");
    assert!(holds(&huge, "<a.b.a>true"));
    assert_eq!((huge.state_count(), huge.initial_state()), (1_000_000_000_000, 7));
    let sparse = model("des (0,1,100000)\n(99998,a,5)\n");
    assert_eq!(states(&sparse, "<a>true"), [99_998]);
    assert_eq!(states(&sparse, "[a]false").len(), 99_999);
}

#[test]
fn threads_change_neither_the_labels_nor_the_first_fault() {
    let line = |n: usize| format!("({},\"label({})\",{})\n", n / 2, n * 7 % 90_001, n % 1000);
    let mut lines: Vec<String> = (0..200_000).map(line).collect();
    let text = |lines: &[String]| format!("des (0,200000,100000)\n{}", lines.concat());
    let expected: Vec<String> = (0..90_001).map(|n| format!("label({})", n * 7 % 90_001)).collect();
    for threads in [1, 5] {
        let model = read_bytes(text(&lines), threads).unwrap();
        assert!(model.labels().eq(&expected));
        assert_eq!(states(&model, "<label(7)>true"), [0, 45_001, 90_001]);
    }
    lines[120_000] = "(1,a,x)\n".to_owned();
    lines[135_000] = "oops\n".to_owned();
    for threads in [1, 5] {
        assert_contains(read_bytes(text(&lines), threads).unwrap_err(), "model:120002:6:");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    /// A line's second occurrence takes the reader's fast path, which must agree with the slow one.
    #[test]
    fn repeated_lines_are_read_alike(
        source in (0..10u32).prop_flat_map(|digits| 0..4 * 10u64.pow(digits)),
        target in (0..10u32).prop_flat_map(|digits| 0..4 * 10u64.pow(digits)),
        label in "[a-c0-9,()! ]{0,40}",
        gap in " ?",
        end in "\r?\n",
    ) {
        let line = |from, to| format!("({from},{gap}\"{label}\",{gap}{to}){end}");
        let last = 4_000_000_001;
        let lines = [
            line(last, last),
            line(source, target),
            line(target, last),
            format!("({last},stop,{last})"),
            // The fast path does not apply near the end of a block.
            " ".repeat(40),
        ];
        let model = model(&format!("des ({source},4,5000000000)\n{}", lines.concat()));
        prop_assert_eq!(model.labels().collect::<Vec<_>>(), [&*label, "stop"]);
        prop_assert!(holds(&model, "<true.true.stop>true"));
        prop_assert_eq!(holds(&model, "<true.stop>true"), source == target);
    }
}
