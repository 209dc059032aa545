//! The files and flags of facility problems.
