//! The tables that the build script makes from `data/`.

use crate::availability::Alternative;
use crate::builtin::OverloadRow;
use crate::extension::ExtensionFacts;
use crate::version::Versions;
use crate::*;

include!(concat!(env!("OUT_DIR"), "/tables.rs"));
