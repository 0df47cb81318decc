//! Holds the JSON Schema to the reader.
