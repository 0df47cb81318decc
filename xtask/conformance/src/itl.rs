//! The Interval Test Language: `testcase name { operation arguments = results <= accurate signal name; ... }`.

use anyhow::{Context, Result, ensure};

/// The words of one statement. A bracketed or quoted text is one word.
pub struct Statement {
    pub line: usize,
    pub words: Vec<String>,
}

/// A statement in its parts.
pub struct Case<'a> {
    pub arguments: &'a [String],
    /// The results after `=`, or after `<=` if there are no others.
    pub expected: &'a [String],
    /// Whether the results are meant to be the tightest, and not merely to hold them.
    pub tightest: bool,
    pub signal: Option<&'a str>,
    pub is_decorated: bool,
}

impl Statement {
    pub fn operation(&self) -> &str {
        &self.words[0]
    }

    /// Whether it is about decorated intervals.
    fn is_decorated(&self) -> bool {
        let decorated = |word: &String| {
            let word = word.to_ascii_lowercase().replace(' ', "");
            word.starts_with('[') && (word.contains("]_") || word == "[nai]")
        };
        self.operation().starts_with("d-")
            || self.operation() == "isNaI"
            || self.words.iter().any(decorated)
    }

    pub fn case(&self) -> Result<Case<'_>> {
        let (words, signal) = match &self.words[1..] {
            [words @ .., keyword, name] if keyword == "signal" => (words, Some(name.as_str())),
            words => (words, None),
        };
        let mut parts = words.split(|word| word == "=" || word == "<=");
        let arguments = parts.next().unwrap_or_default();
        let expected = parts.next().context("no `=` in the case")?;
        ensure!(!expected.is_empty(), "no result in the case");
        Ok(Case {
            arguments,
            expected,
            tightest: words[arguments.len()] == "=",
            signal,
            is_decorated: self.is_decorated(),
        })
    }
}

/// Splits a file into statements. What is not one comes out as a statement that has no case.
pub fn statements(source: &str) -> Vec<Statement> {
    let mut found = Vec::new();
    let mut current = Statement {
        line: 1,
        words: Vec::new(),
    };
    let (mut rest, mut line) = (source.trim_start_matches('\u{feff}'), 1);
    while !rest.is_empty() {
        let token;
        (token, rest) = rest.split_at(token_length(rest));
        if token == "{" && current.words.first().is_some_and(|word| word == "testcase") {
            current.words.clear();
        } else if token == ";" || (token == "}" && !current.words.iter().any(|word| word == "{")) {
            if !current.words.is_empty() {
                found.push(std::mem::replace(
                    &mut current,
                    Statement {
                        line,
                        words: Vec::new(),
                    },
                ));
            }
        } else if !(token.trim().is_empty() || token.starts_with("//") || token.starts_with("/*")) {
            if current.words.is_empty() {
                current.line = line;
            }
            current.words.push(token.to_owned());
        }
        line += token.matches('\n').count();
    }
    found.extend((!current.words.is_empty()).then_some(current));
    found
}

fn token_length(text: &str) -> usize {
    let through = |start: usize, end: &str| {
        text[start..]
            .find(end)
            .map_or(text.len(), |at| start + at + end.len())
    };
    let word_from = |start: usize| {
        let ends_word =
            |character: char| character.is_whitespace() || "[\";{}=</".contains(character);
        text[start..]
            .find(ends_word)
            .map_or(text.len(), |at| start + at)
    };
    match text.as_bytes() {
        [b'/', b'/', ..] => through(2, "\n"),
        [b'/', b'*', ..] => through(2, "*/"),
        [b'"', ..] => through(1, "\""),
        [b'[', ..] => word_from(through(1, "]")),
        [b'<', b'=', ..] => 2,
        _ => word_from(0).max(text.chars().next().map_or(1, char::len_utf8)),
    }
}
