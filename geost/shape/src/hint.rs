//! Guesses at what a misspelt name was meant to be.

/// The candidate that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Longer text is no slip, and would make the comparison slow.
    const LONGEST: usize = 200;
    if typed.len() > LONGEST {
        return None;
    }
    let typed = typed.to_lowercase();
    let scored = (known.into_iter().filter(|name| name.len() <= LONGEST)).map(|name| {
        (
            strsim::normalized_damerau_levenshtein(&typed, &name.to_lowercase()),
            name,
        )
    });
    let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.filter(|(likeness, _)| *likeness >= 0.5)
        .map(|(_, name)| name)
}

/// `; did you mean …?`, or nothing.
pub fn suggestion<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    nearest(typed, known)
        .map(|name| format!("; did you mean `{name}`?"))
        .unwrap_or_default()
}
