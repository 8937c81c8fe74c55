//! `glsl-lens lsp`

use crate::options::Options;
use crate::outcome::Outcome;

pub(crate) fn run(options: &Options) -> Outcome {
    match crate::lsp::serve(options.workspace()?)? {}
}
