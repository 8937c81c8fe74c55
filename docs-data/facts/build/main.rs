//! Turns the text files of `data/` into the static tables of `src/tables.rs`.
//!
//! `data/README.md` describes the formats. Bad data stops the build with its file and line.

mod binding;
mod condition;
mod context;
mod extensions;
mod features;
mod functions;
mod generics;
mod keywords;
mod layouts;
mod output;
mod signature;
mod source;
mod type_names;
mod variables;

// The library's own spellings and bit sets, so that the tables cannot disagree with it.
#[allow(dead_code, unreachable_pub)]
#[path = "../src/stage.rs"]
mod stage;
#[allow(dead_code, unreachable_pub)]
#[path = "../src/types.rs"]
mod types;
#[allow(dead_code, unreachable_pub)]
#[path = "../src/version.rs"]
mod version;

use std::path::Path;
use std::{env, fs};

use context::Context;
use output::Output;

/// The error is a message for whoever edits the data.
type Result<T> = std::result::Result<T, String>;

fn main() {
    println!("cargo::rerun-if-changed=data");
    if let Err(message) = generate() {
        println!("cargo::error={message}");
    }
}

fn generate() -> Result<()> {
    let mut output = Output::default();
    let mut context = Context::load()?;
    extensions::generate(&mut context, &mut output)?;
    features::generate(&context, &mut output)?;
    keywords::generate(&mut context, &mut output)?;
    layouts::generate(&context, &mut output)?;
    variables::generate(&context, &mut output)?;
    functions::generate(&context, &mut output)?;

    let folder = env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?;
    let path = Path::new(&folder).join("tables.rs");
    fs::write(&path, output.finish()).map_err(|error| format!("{}: {error}", path.display()))
}
