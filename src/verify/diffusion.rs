//! Checks results of diffusion problems.

use super::{Checked, Request};

/// `None` if the result is of another problem.
pub(super) fn check(_request: &Request) -> Option<Checked> {
    None
}
