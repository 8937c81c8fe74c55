//! Coverage-guided fuzz targets in one binary. `FUZZ_TARGET` chooses one; `run` sets it.
//!
//! They use the crates as the product's binary does, and know nothing of their insides.
#![no_main]

mod back_ends;
mod files;
mod front_end;
mod generator;

use std::sync::LazyLock;

type Target = fn(&[u8]);

const TARGETS: [(&str, Target); 9] = [
    ("preprocessor", front_end::preprocessor),
    ("repair", front_end::repair),
    ("checker", front_end::checker),
    ("edits", front_end::edits),
    ("formatter", front_end::formatter),
    ("pages", files::pages),
    ("script", files::script),
    ("meshes", files::meshes),
    ("back-ends", back_ends::compare),
];

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    let name = std::env::var("FUZZ_TARGET").expect("FUZZ_TARGET names a target");
    TARGETS.iter().find(|it| it.0 == name).expect("no target has that name").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));
