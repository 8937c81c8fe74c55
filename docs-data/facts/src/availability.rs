//! Where a built-in or a feature exists.

#[derive(Debug)]
pub struct Availability {}
