//! Influence and immunization.
