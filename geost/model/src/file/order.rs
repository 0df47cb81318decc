//! Files and a few settings, in place of a problem file: what `geost import` and `geost nest` take.

use std::path::{Component, Path, PathBuf};

use geost_drawing::Unit;

use super::document::{Node, write};
use super::error::{Fault, FileError, FileFault, Span};
use super::job::{Job, Origin};
use super::problem;
use super::sheet::length_in;
use super::source::Source;

/// Drawings and parts lists, and what to cut them from. Start from `default()` and set fields.
///
/// A length is text, such as `3`, `1/8 in` or `23 5/8`, so that it means just what was typed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Order {
    /// Drawings and parts lists, each as `PATH` or `PATH:COUNT`.
    pub files: Vec<String>,
    /// Each as `WIDTHxHEIGHT` or the path of a drawing, and `:COUNT` unless there are any number.
    pub sheets: Vec<String>,
    /// In place of sheets: the height of a strip whose length is to be least.
    pub strip: Option<String>,
    /// The least distance between parts.
    pub spacing: Option<String>,
    /// The least distance from a part to the edge.
    pub margin: Option<String>,
    /// `free`, `none` or degrees such as `0,90`. Parts that are nested turn freely by default.
    pub rotate: Option<String>,
    /// Whether parts may be flipped.
    pub mirror: bool,
    /// The unit of the problem. By default millimetres.
    pub unit: Option<Unit>,
    /// Overrules the drawings' own units.
    pub drawing_unit: Option<Unit>,
    /// How far a spline or an ellipse may be widened when it becomes arcs.
    pub tolerance: Option<String>,
    /// The widest gap in a contour to close.
    pub join: Option<String>,
    /// If there are any, only these layers of the parts' drawings are read.
    pub layers: Vec<String>,
    /// Layers whose lines are engraved even where they close.
    pub engrave: Vec<String>,
}

/// What was read, as a problem file that names no other file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The files, and what was found in them.
    pub origin: Origin,
    root: Node<'static>,
}

impl Import {
    /// As TOML.
    pub fn to_toml(&self) -> String {
        write::to_toml(&self.root)
    }

    /// As JSON.
    pub fn to_json(&self) -> String {
        write::to_json(&self.root)
    }
}

impl Source {
    /// Restates it, be it ours or sparrow's or packingsolver's, with every drawing and list spelt out.
    ///
    /// # Errors
    ///
    /// The first fault found.
    pub fn import(&self) -> Result<Import, FileError> {
        let (root, origin) = problem::spelt_out(self, None)?;
        Ok(Import { origin, root })
    }
}

const NAME: &str = "<arguments>";

fn refusal(cause: String) -> Fault {
    Fault::of_whole_file(FileFault::Value, cause)
}

/// There is no text in which to show a fault of the order itself.
fn without_place(error: FileError) -> FileError {
    let location = error.location.filter(|_| error.file != NAME);
    FileError { location, ..error }
}

/// A path and the count after it, unless a file has that whole name.
fn split_count(text: &str) -> (&str, Option<&str>) {
    let is_count = |count: &str| {
        !count.contains(['/', '\\']) && (!count.contains('.') || count.parse::<f64>().is_ok())
    };
    match text.rsplit_once(':') {
        Some((path, count)) if is_count(count) && !Path::new(text).exists() => (path, Some(count)),
        _ => (text, None),
    }
}

fn is_problem(path: &str) -> bool {
    [".json", ".toml"]
        .iter()
        .any(|ending| path.to_lowercase().ends_with(ending))
}

impl Order {
    /// Reads its files into a problem.
    ///
    /// # Errors
    ///
    /// It has neither sheets nor a strip, or a file or a setting is at fault.
    pub fn job(&self) -> Result<Job, FileError> {
        let source = Source::blank(NAME);
        let root = self
            .tree(&str::to_owned)
            .map_err(|fault| source.error(fault))?;
        if self.sheets.is_empty() && self.strip.is_none() {
            let cause = "give a sheet, as in --sheet 2440x1220, or a strip, as in --strip 1220";
            return Err(source.error(refusal(cause.to_owned())));
        }
        let mut job = problem::read(&source, Some(root)).map_err(without_place)?;
        self.note_idle_flags(&mut job.origin, false);
        Ok(job)
    }

    /// Reads its files, with or without sheets. A single TOML or JSON file is taken as a whole problem.
    ///
    /// # Errors
    ///
    /// A file or a setting is at fault.
    pub fn import(&self) -> Result<Import, FileError> {
        if let [only] = &self.files[..]
            && is_problem(only)
        {
            let mut import = Source::open(only)?.import()?;
            import.origin.paths.push(only.into());
            self.note_idle_flags(&mut import.origin, true);
            return Ok(import);
        }
        let source = Source::blank(NAME);
        let root = self
            .tree(&str::to_owned)
            .map_err(|fault| source.error(fault))?;
        let (root, mut origin) = problem::spelt_out(&source, Some(root)).map_err(without_place)?;
        self.note_idle_flags(&mut origin, false);
        Ok(Import { origin, root })
    }

    /// A problem file that means the same when it is saved at `path`. It names the drawings, so
    /// that its cut files hold their entities. It is JSON if the path says so, and else TOML.
    ///
    /// # Errors
    ///
    /// A setting is at fault.
    pub fn problem_file(&self, path: &Path) -> Result<String, FileError> {
        let folder = path.parent().unwrap_or(path);
        let root = self.tree(&|file| {
            seen_from(folder, Path::new(file))
                .to_string_lossy()
                .into_owned()
        });
        let root = root.map_err(|fault| Source::blank(NAME).error(fault))?;
        let is_json = path
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("json"));
        Ok(if is_json {
            write::to_json(&root)
        } else {
            write::to_toml(&root)
        })
    }

    /// Names the settings for reading that had nothing to act on.
    fn note_idle_flags(&self, origin: &mut Origin, is_whole: bool) {
        let cause = if is_whole {
            "a whole problem is read as it stands"
        } else if origin.files.iter().all(|file| file.parts.is_empty()) {
            "no drawing was read"
        } else {
            return;
        };
        let flags = [
            ("--unit", is_whole && self.unit.is_some()),
            ("--drawing-unit", self.drawing_unit.is_some()),
            ("--tolerance", self.tolerance.is_some()),
            ("--join", self.join.is_some()),
            ("--layer", !self.layers.is_empty()),
            ("--engrave", !self.engrave.is_empty()),
        ];
        let idle: Vec<_> = flags
            .iter()
            .filter(|flag| flag.1)
            .map(|flag| flag.0)
            .collect();
        if !idle.is_empty() {
            let note = format!("ignored {}: {cause}", idle.join(", "));
            origin.note(&self.files.join(", "), vec![note]);
        }
    }

    fn length(&self, flag: &str, text: &str) -> Result<Node<'static>, Fault> {
        let length = length_in(text, self.unit.unwrap_or_default());
        let refuse = || {
            refusal(format!(
                "--{flag}: expected a length such as 2.5 or 1/8in, found `{text}`"
            ))
        };
        Ok(Span::default().text(length.ok_or_else(refuse)?))
    }

    fn tree(&self, locate: &dyn Fn(&str) -> String) -> Result<Node<'static>, Fault> {
        let span = Span::default();
        let mut root = match (&self.strip, self.sheets.is_empty()) {
            (Some(_), false) => {
                return Err(refusal("give --sheet or --strip, not both".to_owned()));
            }
            (Some(height), true) => super::peers::strip(span, 0, self.length("strip", height)?),
            (None, _) => span.table([]),
        };
        root = root.with("unit", span.text(self.unit.unwrap_or_default().to_string()));
        root = root.with_all(
            self.drawing_unit
                .map(|unit| ("drawing_unit", span.text(unit.to_string()))),
        );
        for (key, flag, text) in [
            ("tolerance", "tolerance", &self.tolerance),
            ("join", "join", &self.join),
            ("clearance", "spacing", &self.spacing),
            ("margin", "margin", &self.margin),
        ] {
            root = root.with_all(
                text.as_ref()
                    .map(|text| self.length(flag, text))
                    .transpose()?
                    .map(|node| (key, node)),
            );
        }
        let mut stock = Vec::<Node>::new();
        for sheet in &self.sheets {
            stock.push(self.sheet(sheet, &stock, locate)?);
        }
        let is_solid = (stock.first().and_then(|first| first.get("size")))
            .is_some_and(|size| size.one_or_many().len() == 3);
        let parts = self
            .files
            .iter()
            .map(|file| self.parts(file, is_solid, locate));
        Ok(root
            .with_list("stock", stock)
            .with_list("objects", parts.collect::<Result<_, _>>()?))
    }

    fn sheet(
        &self,
        text: &str,
        earlier: &[Node],
        locate: &dyn Fn(&str) -> String,
    ) -> Result<Node<'static>, Fault> {
        let (span, (what, count)) = (Span::default(), split_count(text));
        let (name, shape) = if problem::is_drawing(what) {
            let stem = Path::new(what)
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy();
            (stem.into_owned(), vec![("file", span.text(locate(what)))])
        } else {
            let sides = super::sheet::sides(what)
                .into_iter()
                .map(|side| self.length("sheet", &side).ok());
            let sides = sides
                .collect::<Option<Vec<_>>>()
                .filter(|sides| (2..=3).contains(&sides.len()));
            let refuse = || {
                refusal(format!(
                    "--sheet: expected a size such as 2440x1220, or a DXF or SVG file, found `{what}`"
                ))
            };
            (
                what.to_owned(),
                vec![
                    ("shape", span.text("box")),
                    ("size", Node::list(span, sides.ok_or_else(refuse)?)),
                ],
            )
        };
        let is_taken = earlier
            .iter()
            .any(|other| other.get("name").is_some_and(|other| other.is_word(&name)));
        let name = if is_taken {
            format!("{name} ({})", earlier.len() + 1)
        } else {
            name
        };
        let count = span.text(count.unwrap_or("inf").to_owned());
        Ok(span
            .table([("name", span.text(name))])
            .with_all(shape)
            .with("count", count))
    }

    fn parts(
        &self,
        text: &str,
        is_solid: bool,
        locate: &dyn Fn(&str) -> String,
    ) -> Result<Node<'static>, Fault> {
        let (span, (path, count)) = (Span::default(), split_count(text));
        if is_problem(path) {
            return Err(refusal(format!(
                "{path} is a whole problem; give it alone to `geost solve` or `geost import`"
            )));
        }
        let is_nested = self.strip.is_some() || !self.sheets.is_empty();
        let default = is_nested.then_some(if is_solid { "axes" } else { "free" });
        let rotate = self.rotate.as_deref().or(default).map(|rotate| {
            match rotate.contains(char::is_numeric) {
                true => Node::list(
                    span,
                    rotate
                        .split(',')
                        .map(|degrees| span.text(degrees.trim().to_owned())),
                ),
                false => span.text(rotate.to_owned()),
            }
        });
        let names = |names: &[String]| names.iter().map(|name| span.text(name.clone())).collect();
        Ok(span
            .table([("from", span.text(locate(path)))])
            .with_all(count.map(|count| ("count", span.text(count.to_owned()))))
            .with_all(rotate.map(|rotate| ("rotate", rotate)))
            .with_all(self.mirror.then(|| ("mirror", span.truth(true))))
            .with_list("layers", names(&self.layers))
            .with_list("engrave", names(&self.engrave)))
    }
}

/// The path by which a file in `folder` reaches `file`. One that is absolute stays so.
fn seen_from(folder: &Path, file: &Path) -> PathBuf {
    let real = |folder: &Path| Path::new(".").join(folder).canonicalize().ok();
    let (Some(from), Some(to), Some(name)) =
        (real(folder), file.parent().and_then(real), file.file_name())
    else {
        return file.to_owned();
    };
    let shared = from
        .components()
        .zip(to.components())
        .take_while(|(a, b)| a == b)
        .count();
    if file.is_absolute() || shared <= 1 {
        return to.join(name);
    }
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(to.components().skip(shared))
        .collect::<PathBuf>()
        .join(name)
}
