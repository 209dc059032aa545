//! What set cover and max coverage share.

mod system;

pub(crate) use system::{SetSystem, check_values};
