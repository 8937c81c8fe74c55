//! Tests of the lookups, and of what every table must keep to.
