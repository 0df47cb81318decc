//! Lexicographic sweeping of forbidden boxes over continuous and discrete domains.
