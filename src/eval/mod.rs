//! The value of a term at a point, exact or as an enclosure.
