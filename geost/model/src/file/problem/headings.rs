//! The headings of a parts list, as shops write them.

use geost_drawing::Unit;

use super::{object, shape};
use crate::file::error::{Fault, FileFault, shortened};
use crate::file::sheet::{Column, Field, Heading, Sheet, is_remark};

/// Columns that are no keys, but whose rows should agree.
pub(super) const STUFF: [&str; 2] = ["material", "thickness"];

/// The columns that hold lengths.
pub(super) const LENGTHS: [&str; 10] = [
    "width", "height", "depth", "length", "radius", "diameter", "grid", "size", "radii", "at",
];

/// Other words for a column, the likeliest first.
const OTHER_WORDS: [(&str, &[&str]); 10] = [
    (
        "name",
        &[
            "part name",
            "part",
            "part no",
            "part number",
            "part id",
            "label",
            "item name",
            "item",
            "designation",
            "piece",
            "component",
            "bezeichnung",
            "teil",
            "id",
        ],
    ),
    (
        "count",
        &[
            "qty",
            "quantity",
            "copies",
            "pcs",
            "pieces",
            "qty required",
            "quantity required",
            "order qty",
            "no off",
            "amount",
            "anzahl",
            "menge",
            "stück",
            "stückzahl",
            "quantité",
            "qté",
            "cantidad",
            "total qty",
        ],
    ),
    (
        "length",
        &[
            "cutting length",
            "cut length",
            "len",
            "l",
            "länge",
            "longueur",
            "largo",
        ],
    ),
    (
        "width",
        &[
            "cutting width",
            "cut width",
            "w",
            "breite",
            "largeur",
            "ancho",
        ],
    ),
    ("height", &["h", "höhe", "hauteur"]),
    ("diameter", &["dia", "diam", "ø", "durchmesser"]),
    (
        "file",
        &[
            "file name",
            "filename",
            "dxf file",
            "dxf",
            "svg",
            "drawing",
            "path",
            "datei",
        ],
    ),
    ("rotate", &["can rotate", "allow rotation"]),
    ("material", &["mat", "material name", "werkstoff"]),
    (
        "thickness",
        &["thick", "thk", "gauge", "t", "dicke", "stärke"],
    ),
];

/// Headings of shops that are a slip away from one of ours.
const NO_SLIPS: [&str; 9] = [
    "weight", "site", "side", "point", "hole", "location", "notation", "variant", "same",
];

fn keys() -> impl Iterator<Item = &'static str> {
    [
        object::KEYS,
        shape::KEYS,
        &["width", "depth", "file"],
        &STUFF,
    ]
    .into_iter()
    .flatten()
    .copied()
}

/// Its words in lower case, and the unit that it ends with.
fn words(heading: &str) -> (String, Option<Unit>) {
    let heading = heading.to_lowercase().replace('"', " \" ");
    let words = heading.split(|letter: char| !letter.is_alphanumeric() && letter != '"');
    let mut words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let unit = words.get(1..).and_then(|rest| rest.last()?.parse().ok());
    let is_measure = |word: &&str| ["pcs", "ea", "deg", "degrees"].contains(word);
    if unit.is_some() || (words.len() > 1 && words.last().is_some_and(is_measure)) {
        words.pop();
        words.pop_if(|word| *word == "in");
    }
    (words.join(" "), unit)
}

/// The column that it names, and how far down the list of words for that column it stands.
fn meaning(heading: &str) -> Option<(usize, Column)> {
    // Longer text is a title or a remark.
    const LONGEST: usize = 64;
    if heading.len() > LONGEST || is_remark(heading) {
        return None;
    }
    let (words, unit) = words(heading);
    let own = keys()
        .find(|key| *key == words)
        .map(|key| (usize::from(!key.eq_ignore_ascii_case(heading)), key));
    let other = || {
        OTHER_WORDS.iter().find_map(|(key, others)| {
            Some((2 + others.iter().position(|word| *word == words)?, *key))
        })
    };
    let (rank, key) = own.or_else(other)?;
    let suffix = String::new();
    Some((rank, Column { key, suffix, unit }))
}

/// The sheet, if it has a header of nothing but the keys of 0.1.0, which gives shapes and heads
/// every cell below it. All above that header is a title, however much it looks like a shop's.
pub(super) fn plain_sheet(text: &str) -> Option<Sheet<'_>> {
    let is_plain = |key: &&str| !["mirror", "file"].contains(key) && !STUFF.contains(key);
    let known: Vec<_> = keys().filter(is_plain).collect();
    let sheet = Sheet::new(text, &known, None).ok()?;
    let mut shaping = shape::KEYS.iter().chain(&["width", "variants"]);
    shaping.any(|key| sheet.has_column(key)).then_some(sheet)
}

/// How strongly it marks its line as the header. Our own keys outweigh any other words, so that
/// a title such as `Part;Quantity` hides no header.
pub(super) fn weight(heading: &str) -> usize {
    match meaning(heading) {
        Some((_, column)) if STUFF.contains(&column.key) || column.key == "file" => 1,
        Some((0, _)) => 5,
        Some(_) => 2,
        None => 0,
    }
}

pub(super) fn gives_shape(heading: &str) -> bool {
    meaning(heading).is_some_and(|(_, Column { key, .. })| {
        LENGTHS.contains(&key) || ["file", "shape"].contains(&key)
    })
}

pub(super) fn read(fields: &[Field], notes: &mut Vec<String>) -> Result<Vec<Heading>, Fault> {
    let meanings: Vec<_> = fields.iter().map(|field| meaning(&field.text)).collect();
    let best = |key: &str| {
        let ranks = meanings.iter().enumerate();
        ranks
            .filter_map(|(index, one)| {
                one.as_ref()
                    .filter(|one| one.1.key == key)
                    .map(|one| (one.0, index))
            })
            .min()
    };
    let chosen: Vec<_> = keys().filter_map(|key| Some((key, best(key)?))).collect();
    let (mut headings, mut ignored) = (Vec::new(), Vec::new());
    for (index, (field, meaning)) in fields.iter().zip(meanings.clone()).enumerate() {
        let (name, refuse) = (shortened(&field.text), |cause| {
            Err(field.span.fault(FileFault::Key, cause))
        });
        let taken = |key: &str| {
            chosen
                .iter()
                .find(|(ours, _)| *ours == key)
                .map(|(_, best)| *best)
        };
        let is_read =
            matches!(&meaning, Some((rank, column)) if taken(column.key) == Some((*rank, index)));
        if !field.text.is_empty()
            && !is_remark(&field.text)
            && (!is_read
                || meaning
                    .as_ref()
                    .is_some_and(|one| STUFF.contains(&one.1.key)))
        {
            ignored.push(name.clone());
        }
        headings.push(match meaning {
            Some((_, column)) if is_read => Heading::Known(column),
            Some((rank, column)) if taken(column.key).is_some_and(|best| best.0 == rank) => {
                return refuse(format!("the column `{name}` is given twice"));
            }
            None if field.text.is_empty() => Heading::Blank,
            None => match slip_for(&field.text).filter(|key| taken(key).is_none()) {
                Some(key) => {
                    return refuse(format!("unknown column `{name}`; did you mean `{key}`? (a column whose name starts with # is ignored)"));
                }
                None => Heading::Remark,
            },
            Some(_) => Heading::Remark,
        });
    }
    if !ignored.is_empty() {
        ignored.truncate(40);
        notes.push(format!("ignored the columns `{}`", ignored.join("`, `")));
    }
    Ok(headings)
}

/// The column that a heading misspells.
fn slip_for(heading: &str) -> Option<&'static str> {
    let (words, _) = words(&shortened(heading));
    let spellings = keys()
        .map(|key| (key, key))
        .chain([("quantity", "count"), ("qty", "count")]);
    let mut spellings = spellings.filter(|(word, key)| word.len() > 2 && !STUFF.contains(key));
    let is_slip = |word: &str| strsim::damerau_levenshtein(&words, word) <= 1 + word.len() / 8;
    let is_word = is_remark(heading) || NO_SLIPS.contains(&words.as_str());
    spellings
        .find(|(word, _)| !is_word && is_slip(word))
        .map(|(_, key)| key)
}
