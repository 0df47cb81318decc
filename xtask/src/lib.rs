//! What the task runner shares with the programs that it runs.

pub mod row;
