//! What follows from the assumptions: sign, realness, integrality.
