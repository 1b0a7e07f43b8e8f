//! Tests of reading and printing together.
