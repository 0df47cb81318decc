//! Places curved objects in space and time, and proves its answers.
