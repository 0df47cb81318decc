//! The tokens of Minibex.

use crate::file::error::{Fault, FileFault, Span};

const KEYWORDS: &[&str] = &[
    "constants",
    "variables",
    "parameters",
    "function",
    "return",
    "minimize",
    "maximize",
    "constraints",
    "for",
    "end",
    "in",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Keyword,
    Number,
    Sign,
    EndOfFile,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    /// As typed, but a keyword is in lower case.
    pub text: &'t str,
    pub span: Span,
}

#[derive(Clone)]
pub(super) struct Lexer<'t> {
    text: &'t str,
    at: usize,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, at: 0 }
    }

    pub fn token(&mut self) -> Result<Token<'t>, Fault> {
        let end_of_last = self.at;
        self.skip_space_and_comments()?;
        let rest = &self.text[self.at..];
        let Some(first) = rest.chars().next() else {
            return Ok(Token {
                kind: Kind::EndOfFile,
                text: "",
                span: (end_of_last..end_of_last).into(),
            });
        };
        let is_digit = |c: char| c.is_ascii_digit();
        let (kind, length) = match first {
            '0'..='9' => (Kind::Number, number_length(rest)),
            '.' if rest[1..].starts_with(is_digit) => (Kind::Number, number_length(rest)),
            '#' => (Kind::Number, 1 + run(&rest[1..], |c| c.is_ascii_hexdigit())),
            '<' | '>' | '=' if rest[1..].starts_with('=') => (Kind::Sign, 2),
            _ if first.is_alphabetic() || first == '_' => {
                (Kind::Name, run(rest, |c| c.is_alphanumeric() || c == '_'))
            }
            _ => (Kind::Sign, first.len_utf8()),
        };
        let (kind, text) = match &rest[..length] {
            "==" => (kind, "="),
            "−" => (kind, "-"),
            "≤" => (kind, "<="),
            "≥" => (kind, ">="),
            typed => keyword(typed).map_or((kind, typed), |word| (Kind::Keyword, word)),
        };
        self.at += length;
        let span = (self.at - length..self.at).into();
        Ok(Token { kind, text, span })
    }

    fn skip_space_and_comments(&mut self) -> Result<(), Fault> {
        loop {
            self.at += run(&self.text[self.at..], char::is_whitespace);
            let rest = &self.text[self.at..];
            if rest.starts_with("//") {
                self.at += run(rest, |c| c != '\n');
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let opening = Span::from(self.at..self.at + 2);
                let unclosed = || opening.fault(FileFault::Syntax, "this comment has no `*/`");
                self.at += comment.find("*/").ok_or_else(unclosed)? + 4;
            } else {
                return Ok(());
            }
        }
    }
}

fn keyword(typed: &str) -> Option<&'static str> {
    // Ibex takes capitals in every keyword but `in`, so `In` may name a current.
    let matches =
        |word: &&str| *word == typed || (*word != "in" && word.eq_ignore_ascii_case(typed));
    KEYWORDS.iter().copied().find(matches)
}

/// The bytes of the leading characters that pass `test`.
fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

fn number_length(text: &str) -> usize {
    let digits = |from: usize| from + run(&text[from..], |c| c.is_ascii_digit());
    let mut end = digits(0);
    if text[end..].starts_with('.') {
        end = digits(end + 1);
    }
    if text[end..].starts_with(['e', 'E']) {
        let exponent = end + 1 + usize::from(text[end + 1..].starts_with(['+', '-']));
        if digits(exponent) > exponent {
            return digits(exponent);
        }
    }
    end
}
