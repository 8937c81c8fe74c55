use glsl_lens_manual::{Page, PageIndex, Support, Ticks};

use crate::{FIXTURES, fixture, fixtures, gzipped, index_of, page_of};

#[track_caller]
fn assert_is_ripple(page: &Page, format: &str) {
    assert_eq!(page.names, ["ripple", "rippleFine"], "{format}");
    assert_eq!(page.summary, "the height of a ring-shaped wave", "{format}");
    let declarations = ["float ripple(vec2 p, float age);", "float rippleFine(vec2 p);"];
    assert_eq!(page.declarations, declarations, "{format}");
    let description = "ripple drops a stone into a still pond, and needs age ≥ 0.\n\n• Rings fade.";
    assert_eq!(page.description(), description, "{format}");
    let row = ("ripple (vec2)".to_owned(), vec![Support::No, Support::Yes, Support::Yes]);
    assert_eq!(
        page.versions,
        [Ticks { versions: vec![110, 130, 450], rows: vec![row] }],
        "{format}"
    );
    assert_eq!(page.since(), Some(130), "{format}");
    assert_eq!(page.notes, ["Versions 1.30 to 1.40 - fragment shaders only."], "{format}");
    assert_eq!(page.see_also, ["sin", "length"], "{format}");
    assert!(page.markdown().contains("- p: Where to look."), "{format}");
}

#[test]
fn every_format_gives_the_same_page_however_it_was_saved() {
    for name in FIXTURES {
        let text = fixture(name);
        let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let variants: [(&str, Vec<u8>); 6] = [
            ("plain", text.clone().into()),
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("marked", format!("\u{feff}{}\0", text.trim_end()).into()),
            ("UTF-16", utf16),
            ("gzip", gzipped(text.as_bytes())),
        ];
        for (variant, bytes) in variants {
            assert_is_ripple(&page_of(bytes), &format!("{name}, {variant}"));
        }
    }
}

#[test]
fn stray_bytes_and_spaces_spoil_nothing_else() {
    let text = fixture("ripple.man.txt").replace('\n', "  \n");
    assert_is_ripple(&page_of([b"caf\xE9\n\n", text.as_bytes()].concat()), "stray");
}

#[test]
fn a_declared_encoding_counts() {
    let page = page_of(b"<meta charset='windows-1251'><p>f - \xE2\xEE\xEB\xED\xE0<p>More.");
    assert_eq!(page.summary, "волна");
}

#[test]
fn bold_in_the_output_of_man_is_dropped() {
    let text = fixture("ripple.man.txt")
        .replace("NAME", "N\u{8}NA\u{8}AM\u{8}ME\u{8}E")
        .replace("DESCRIPTION", "\u{1b}[1mDESCRIPTION\u{1b}[0m");
    assert_is_ripple(&page_of(text), "styled");
}

#[test]
fn lost_ticks_mean_unknown() {
    let copied = fixture("ripple.web.txt");
    let pages = [
        copied.replace('✔', ""),
        copied.replace('✔', "").replace('\t', " "),
        fixture("ripple.man.txt").replace('✔', "?"),
        fixture("ripple.xml").replace("[@role='13']", "[@role='99']"),
    ];
    for text in pages {
        let page = page_of(&text);
        assert_eq!(page.since(), None);
        assert_eq!(page.versions[0].rows[0].1[1..], [Support::Unknown; 2], "{text}");
        assert!(page.markdown().contains("Versions: unknown"));
        assert_eq!(page.notes.len(), 1);
    }
}

#[test]
fn a_page_is_read_without_the_files_that_it_includes() {
    let page = page_of(fixture("ripple.xml").replace("ticks.xml", "gone.xml"));
    assert_eq!((page.since(), page.summary.as_str()), (None, "the height of a ring-shaped wave"));
}

#[test]
fn a_table_head_may_have_run_together() {
    let page = page_of(fixture("ripple.man.txt").replace("   │ 1.10 │ 1.30 │ ", "1.101.30"));
    assert_eq!(page.since(), Some(130));
}

#[test]
fn copied_text_needs_no_headings() {
    let text = "gl_Depth — how deep\n\nIt is in a block:\n\n  out gl_Pond {\n    float gl_Depth;\n    \
                float gl_Mud[];\n\nWrite it once.\n";
    let index = index_of(text);
    let page = index.pages("gl_Depth").next().unwrap();
    assert_eq!(page.declarations, ["out gl_Pond {\n  float gl_Depth;\n  float gl_Mud[];"]);
    assert_eq!(page.description(), "Write it once.");
    assert_eq!((index.pages("gl_Pond").count(), index.pages("gl_Mud").count()), (1, 1));
}

#[test]
fn a_folder_gives_its_pages_once_and_after_those_named_first() {
    let index = PageIndex::build(&[fixtures().join("ripple.xml"), fixtures()]);
    assert_eq!(index.warnings(), []);
    let sources: Vec<_> =
        index.pages("rippleFine").map(|it| it.source.file_name().unwrap()).collect();
    assert_eq!(
        sources,
        ["ripple.xml", "ripple.3G", "ripple.man.txt", "ripple.web.txt", "ripple.xhtml"]
    );
}

#[test]
fn a_roff_redirection_leads_to_its_page() {
    let folder = tempfile::tempdir().unwrap();
    let alias = folder.path().join("a.3G");
    std::fs::write(&alias, ".so man3/ripple.3G\n").unwrap();
    std::fs::write(folder.path().join("ripple.3G.gz"), gzipped(fixture("ripple.3G").as_bytes()))
        .unwrap();
    for path in [alias, folder.path().to_owned()] {
        let index = PageIndex::build(&[path]);
        assert_eq!((index.pages("ripple").count(), index.warnings()), (1, &[][..]));
    }
}

#[test]
fn a_page_stays_text_in_markdown_and_in_a_terminal() {
    let hostile =
        "# ![x](http://a.example) &lt;img src=x&gt; *b* `c` gl_In _d_ www.example &#x1b;[2J";
    let page =
        page_of(format!("<p>f - [s](command:x)</p><pre>a;\n```\n// b</pre><p>{hostile}</p>"));
    let markdown = page.markdown();
    let escaped =
        r"\# !\[x\](http\://a.example) \<img src=x> \*b\* \`c\` gl_In \_d\_ www\.example \[2J";
    assert!(markdown.ends_with(escaped), "{markdown}");
    assert!(markdown.starts_with(r"**f** — \[s\](command:x)"));
    assert!(markdown.contains("````glsl\na;\n```\n// b\n````"));
    assert!(
        page.text(200)
            .ends_with("# ![x](http://a.example) <img src=x> *b* `c` gl_In _d_ www.example [2J")
    );
}
