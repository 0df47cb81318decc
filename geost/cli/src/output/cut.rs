//! The files of `--cut`: one for a single sheet, or else one for each with its number.

use std::path::{Path, PathBuf};

use geost::file::{self, CutError, Origin, printable};
use geost::{Layout, Problem};

use super::{Outputs, Target, warn};
use crate::failure::Failure;

pub struct Cut {
    path: PathBuf,
    is_svg: bool,
}

impl Cut {
    /// Refuses a path that cannot be written, or that with any number is an input or another output.
    pub fn prepare(
        path: &Path,
        problem: &Problem,
        inputs: &[PathBuf],
        outputs: &Outputs,
    ) -> Result<Self, Failure> {
        let is = |ending: &str| {
            path.extension()
                .is_some_and(|own| own.eq_ignore_ascii_case(ending))
        };
        if !is("dxf") && !is("svg") {
            return Err(Failure::usage(
                "--cut needs a file whose name ends in .dxf or .svg",
            ));
        }
        if problem.dimensions() != 2 {
            return Err(Failure::usage(CutError::Dimensions(problem.dimensions())));
        }
        let cut = Self {
            path: path.to_owned(),
            is_svg: is("svg"),
        };
        let others = [&outputs.result, &outputs.picture, &outputs.checkpoint]
            .into_iter()
            .flatten();
        let others: Vec<_> = others.collect();
        let names = others
            .iter()
            .map(|other| PathBuf::from(other.name()))
            .chain(inputs.iter().cloned());
        let numbers =
            names.filter_map(|name| name.file_stem()?.to_str()?.rsplit_once('-')?.1.parse().ok());
        let numbered = numbers
            .filter(|_| !problem.stock().is_empty())
            .map(|number| cut.numbered(number));
        for path in std::iter::once(path.to_owned()).chain(numbered) {
            let target = Target::prepare(&path)?;
            inputs
                .iter()
                .try_for_each(|input| target.refuse_input(input))?;
            if others.iter().any(|other| other.collides_with(&target)) {
                return Err(Failure::usage(format!(
                    "two outputs would go to {}",
                    target.name()
                )));
            }
        }
        Ok(cut)
    }

    fn numbered(&self, number: usize) -> PathBuf {
        let mut name = self.path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{number}."));
        name.push(self.path.extension().unwrap_or_default());
        self.path.with_file_name(name)
    }

    /// Gives a line for the summary.
    pub fn write(
        &self,
        problem: &Problem,
        origin: &Origin,
        layout: Option<&Layout>,
    ) -> Result<String, Failure> {
        let sheets = layout.map(|layout| file::cut_files(problem, origin, layout));
        let sheets = sheets
            .transpose()
            .map_err(Failure::usage)?
            .unwrap_or_default();
        let paths: Vec<_> = match sheets.len() {
            1 => vec![self.path.clone()],
            count => (1..=count).map(|number| self.numbered(number)).collect(),
        };
        for (sheet, path) in sheets.iter().zip(&paths) {
            Target::prepare(path)?.write(
                if self.is_svg {
                    sheet.to_svg()
                } else {
                    sheet.to_dxf()
                }
                .as_bytes(),
            )?;
        }
        let name = |path: &PathBuf| printable(&path.display().to_string()).into_owned();
        // An older file would pass for one of this job's.
        let older = [
            self.path.clone(),
            self.numbered(1),
            self.numbered(sheets.len() + 1),
        ];
        if let Some(older) = older
            .iter()
            .find(|path| !paths.contains(path) && path.exists())
        {
            warn(&format!(
                "note: {} is from before, and is no sheet of this layout",
                name(older)
            ));
        }
        Ok(match &paths[..] {
            [] => "\nno cut file was written\n".to_owned(),
            [only] => format!("\ncut file: {}\n", name(only)),
            [first, .., last] => format!(
                "\ncut files: {} to {}, in the order of the containers\n",
                name(first),
                name(last)
            ),
        })
    }
}
