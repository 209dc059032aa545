//! Bounds on the best possible objective.

pub(super) mod confidence;
pub(super) mod gains;
pub(super) mod stream;
