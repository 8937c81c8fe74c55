//! `glsl-lens preview`: the live page, for files on disk.

use std::io::Write;

use glsl_lens_preview::Preview;
use glsl_lens_scene::Setup;

use super::{SceneArgs, print_warning};
use crate::options::Options;
use crate::outcome::{Failure, Outcome};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// The port on 127.0.0.1 [default: any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Print the URL, and open no browser
    #[arg(long)]
    no_open: bool,
}

pub(crate) fn run(args: &Args, options: &Options) -> Outcome {
    let workspace = options.workspace()?.interactive();
    let files = args.scene.file_ids(&workspace)?;
    let setup = Setup { guess_partners: true, ..args.scene.setup() };
    let port = args.port.unwrap_or(0);
    let preview =
        Preview::start(workspace, glsl_lens_preview::Options { files, setup, port, editor: None })
            .map_err(|error| {
                Failure::new(format_args!("cannot serve on 127.0.0.1:{port}: {error}"))
            })?;
    writeln!(anstream::stdout(), "{}", preview.url())?;
    // With stderr gone the preview still works.
    let _ = writeln!(anstream::stderr(), "The page redraws when you save. Press Ctrl+C to stop.");
    if !args.no_open
        && let Err(error) = open::that_detached(preview.url())
    {
        print_warning(&glsl_lens_scene::Finding::new(format!(
            "no browser opened ({error}); open the URL yourself"
        )));
    }
    loop {
        std::thread::park();
    }
}
