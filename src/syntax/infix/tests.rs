//! Tests of the infix reader and printer.
