//! Algebra on arrays and matrices of terms.
