//! Where results go. Every path is tried before the work starts.

mod cut;
mod target;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub use cut::Cut;
pub use target::Target;

use crate::Exit;
use crate::arguments::Common;
use crate::clock::Clock;
use crate::failure::Failure;

/// Writes to standard output. A reader that has left is no fault.
pub fn print(text: &str) -> Result<(), Failure> {
    Target::standard_output().write(text.as_bytes())
}

/// Writes a line to standard error, if anyone is there to read it.
pub fn warn(line: &str) {
    _ = writeln!(io::stderr(), "{line}");
}

/// What `-o` writes, by the extension of its file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Json,
    Csv,
    Tsv,
}

impl Form {
    pub fn of(path: Option<&Path>) -> Self {
        match path.and_then(Path::extension) {
            Some(extension) if extension.eq_ignore_ascii_case("csv") => Self::Csv,
            Some(extension) if extension.eq_ignore_ascii_case("tsv") => Self::Tsv,
            _ => Self::Json,
        }
    }
}

/// The destinations of one command.
pub struct Outputs {
    pub result: Option<Target>,
    pub picture: Option<Target>,
    pub checkpoint: Option<Target>,
    prints_json: bool,
    pub prints_summary: bool,
}

/// What a command has to say. Each part is made only if it is asked for.
pub struct Answer<'a> {
    pub json: &'a dyn Fn() -> String,
    /// What `-o` writes in place of the JSON.
    pub sheet: Option<String>,
    pub picture: &'a dyn Fn() -> String,
    pub summary: &'a dyn Fn() -> String,
    pub checkpoint: Option<Vec<u8>>,
}

impl Outputs {
    /// Refuses a path that cannot be written, that is given twice, or that is one of `inputs`.
    pub fn prepare(
        common: &Common,
        checkpoint: Option<&Path>,
        inputs: &[PathBuf],
    ) -> Result<Self, Failure> {
        let prepare = |path: Option<&Path>| path.map(Target::prepare).transpose();
        let mut result = prepare(common.output.as_deref())?;
        if common.json {
            result.take_if(|target| target.is_standard_output());
        }
        let (picture, checkpoint) = (prepare(common.svg.as_deref())?, prepare(checkpoint)?);
        let targets: Vec<_> = [&result, &picture, &checkpoint]
            .into_iter()
            .flatten()
            .collect();
        for (index, target) in targets.iter().enumerate() {
            inputs
                .iter()
                .try_for_each(|input| target.refuse_input(input))?;
            if targets[..index]
                .iter()
                .any(|earlier| earlier.collides_with(target))
            {
                return Err(Failure::usage(format!(
                    "two outputs would go to {}",
                    target.name()
                )));
            }
        }
        let takes_stdout = targets.iter().any(|target| target.is_standard_output());
        if takes_stdout && common.json {
            return Err(Failure::usage(
                "with --json, nothing else can go to standard output",
            ));
        }
        let prints_summary = !(common.json || common.quiet || takes_stdout);
        Ok(Self {
            result,
            picture,
            checkpoint,
            prints_json: common.json,
            prints_summary,
        })
    }

    /// Judges the path of a file that the library writes itself, as [`Self::prepare`] does the others.
    pub fn admit_file<'i>(
        &self,
        flag: &str,
        path: &Path,
        mut inputs: impl Iterator<Item = &'i PathBuf>,
    ) -> Result<(), Failure> {
        let target = Target::prepare(path)?;
        if !target.is_file() {
            return Err(Failure::usage(format!("{flag} needs an ordinary file")));
        }
        if [&self.result, &self.picture, &self.checkpoint]
            .into_iter()
            .flatten()
            .any(|other| other.collides_with(&target))
        {
            return Err(Failure::usage(format!(
                "two outputs would go to {}",
                target.name()
            )));
        }
        inputs.try_for_each(|input| target.refuse_input(input))
    }

    /// Writes a result that has nothing to draw.
    pub fn deliver_text(
        &self,
        json: &str,
        summary: &str,
        clock: &Clock,
        exit: Exit,
    ) -> Result<Exit, Failure> {
        let answer = Answer {
            json: &|| json.to_owned(),
            sheet: None,
            picture: &|| notice("Nothing to draw"),
            summary: &|| summary.to_owned(),
            checkpoint: None,
        };
        self.deliver(answer, clock, exit).map(|()| exit)
    }

    /// For commands whose result is no layout.
    pub fn prepare_json_only(common: &Common, inputs: &[PathBuf]) -> Result<Self, Failure> {
        if Form::of(common.output.as_deref()) != Form::Json {
            return Err(Failure::usage(
                "only `geost solve` writes a sheet; this result is JSON, so name a .json file",
            ));
        }
        Self::prepare(common, None, inputs)
    }

    /// Writes everything that it can, so that one full disk does not lose the whole result.
    ///
    /// The picture comes last. Should it outlast the clock, the process ends with `undrawn`.
    pub fn deliver(&self, answer: Answer, clock: &Clock, undrawn: Exit) -> Result<(), Failure> {
        let json = std::cell::LazyCell::new(answer.json);
        let mut outcomes = Vec::new();
        if let Some(target) = &self.result {
            outcomes.push(target.write(answer.sheet.as_ref().unwrap_or_else(|| &json).as_bytes()));
        }
        if let (Some(target), Some(bytes)) = (&self.checkpoint, &answer.checkpoint) {
            outcomes.push(target.write(bytes));
        }
        if self.prints_json {
            outcomes.push(print(&json));
        } else if self.prints_summary {
            outcomes.push(print(&(answer.summary)()));
        }
        if let Some(target) = &self.picture {
            let give_up = || {
                warn(
                    "note: the picture was not finished in time; `geost draw` with a longer --time-limit draws a layout",
                );
                outcomes.push(target.write(notice("Not drawn: out of time").as_bytes()));
                let failure = outcomes.drain(..).find_map(Result::err);
                failure.map_or(undrawn, Failure::report)
            };
            let picture = clock.watched_late(answer.picture, give_up);
            outcomes.push(target.write(picture.as_bytes()));
        }
        outcomes.into_iter().collect()
    }
}

/// A picture of one line of text. It takes the place of any older one, which would pass for this run's.
pub fn notice(text: &str) -> String {
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="420" height="120" viewBox="0 0 420 120">
<rect width="420" height="120" fill="#fff"/>
<text x="210" y="67" text-anchor="middle" font-family="sans-serif" font-size="20" fill="#444">{text}</text>
</svg>
"##
    )
}
