//! Placement constraints as sources of forbidden boxes, and their propagation.
