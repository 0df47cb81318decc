//! The code pages and the formatting codes of DXF.

use encoding_rs::{Encoding, WINDOWS_1252};

/// The encoding that `$DWGCODEPAGE` names, as in `ANSI_1251`.
pub(super) fn code_page(name: &[u8]) -> &'static Encoding {
    let digits: String = name
        .iter()
        .filter(|byte| byte.is_ascii_digit())
        .map(|&byte| char::from(byte))
        .collect();
    let label = match digits.as_str() {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        "866" => "ibm866".to_owned(),
        _ => format!("windows-{digits}"),
    };
    Encoding::for_label(label.as_bytes()).unwrap_or(WINDOWS_1252)
}

/// Exporters write UTF-8 whatever their header says, and other text is seldom valid as that.
pub(super) fn decode(bytes: &[u8], page: &'static Encoding) -> String {
    let text = str::from_utf8(bytes)
        .map_or_else(|_| page.decode_without_bom_handling(bytes).0, Into::into);
    let mut pieces = text.split("\\U+");
    let mut decoded = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let code = piece
            .get(..4)
            .and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match code
            .and_then(char::from_u32)
            .filter(|letter| !letter.is_ascii())
        {
            Some(letter) => decoded.extend([letter].into_iter().chain(piece[4..].chars())),
            None => decoded.extend(["\\U+", piece]),
        }
    }
    decoded
}

/// A `TEXT` as it reads.
pub(super) fn plain_line(coded: &str) -> String {
    let codes = [
        ("%%%", "%"),
        ("%%c", "⌀"),
        ("%%d", "°"),
        ("%%p", "±"),
        ("%%u", ""),
        ("%%o", ""),
        ("^ ", "^"),
    ];
    codes
        .iter()
        .fold(coded.to_owned(), |text, (code, meaning)| {
            text.replace(code, meaning)
                .replace(&code.to_uppercase(), meaning)
        })
}

/// An `MTEXT` as it reads.
pub(super) fn plain_paragraph(coded: &str) -> String {
    let (mut plain, mut letters) = (String::new(), coded.chars());
    while let Some(letter) = letters.next() {
        match letter {
            '{' | '}' => {}
            '\\' => match letters.next() {
                Some('P' | 'N') => plain.push('\n'),
                Some('~') => plain.push(' '),
                Some(escaped @ ('\\' | '{' | '}')) => plain.push(escaped),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some(code) => {
                    let argument: String = letters
                        .by_ref()
                        .take_while(|&letter| letter != ';')
                        .collect();
                    plain.extend((code == 'S').then(|| argument.replace(['#', '^'], "/")));
                }
            },
            _ => plain.push(letter),
        }
    }
    plain_line(&plain)
}

/// Text in which a `TEXT` finds no code.
pub(super) fn coded_line(plain: &str) -> String {
    let percent = if plain.contains("%%") { "%%%" } else { "%" };
    let text = plain.replace('%', percent).replace('^', "^ ");
    (["\\U+", "\\u+", "\\M+"].iter()).fold(text, |text, code| {
        text.replace(code, &format!("%%092{}", &code[1..]))
    })
}

/// A name that a table may hold.
pub(super) fn table_name(name: &str) -> String {
    let is_barred = |letter: char| letter.is_control() || "<>/\\\":;?*|=`,^".contains(letter);
    let name: String = name
        .trim()
        .replace(is_barred, "_")
        .chars()
        .take(255)
        .collect();
    if name.is_empty() {
        "0".to_owned()
    } else {
        name
    }
}
