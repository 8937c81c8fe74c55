//! The names that people bring from HLSL and C.

/// GLSL's way to say what another language calls `foreign`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Translation {
    pub foreign: &'static str,
    /// The name whose page explains it.
    pub name: &'static str,
    /// The code to write, where changing the name is not enough.
    pub code: Option<&'static str>,
}

pub fn translations() -> impl Iterator<Item = Translation> {
    let lines = include_str!("../data/foreign-names.txt").lines();
    lines.filter(|line| !line.starts_with('#')).filter_map(|line| {
        let mut columns = line.split(" | ");
        Some(Translation { foreign: columns.next()?, name: columns.next()?, code: columns.next() })
    })
}

pub fn translation(foreign: &str) -> Option<Translation> {
    translations().find(|it| it.foreign == foreign)
}
