//! The files and flags of line problems.
