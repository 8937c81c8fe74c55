//! The targets that read files other than shaders.

use glsl_lens_base::{FileId, SourceFile};
use glsl_lens_manual::PageIndex;
use glsl_lens_scene::Mesh;
use glsl_lens_syntax::NoIncludes;

use crate::front_end::assert_sound;

/// Through a file in the working folder, so that a page can include or redirect to itself.
pub(crate) fn pages(bytes: &[u8]) {
    std::fs::write("page", bytes).expect("the working folder is writable");
    for page in PageIndex::build(&["page".into()]).all_pages() {
        let is_plain =
            |text: &str| !text.contains(|it: char| it.is_control() && !matches!(it, '\n' | '\t'));
        assert!(is_plain(&page.summary) && is_plain(&page.description()), "{page:?}");
        assert!(is_plain(&page.text(40)), "{page:?}");
        page.since();
    }
}

/// It runs the script too. An endless loop is stopped only after seconds, so loops are left out.
pub(crate) fn script(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    if !["while", "for (", "for("].iter().any(|it| text.contains(it)) {
        let file = SourceFile::new(FileId(0), "script", text);
        let report = glsl_lens_script::run(&file, &Default::default(), &mut NoIncludes);
        assert_sound(&report.diagnostics, &report.sources);
    }
}

pub(crate) fn meshes(bytes: &[u8]) {
    let name = if matches!(bytes.first(), Some(b'{' | b'g')) { "a.gltf" } else { "a.obj" };
    let _refused_or_read = Mesh::decode(name, bytes);
}
