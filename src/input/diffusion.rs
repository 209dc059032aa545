//! The files and flags of diffusion problems.
