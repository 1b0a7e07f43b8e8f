//! Normal forms that decide whether a term is zero.
