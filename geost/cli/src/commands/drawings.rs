//! `geost import` and `geost nest`.

use geost::file::{CutFile, Origin, Pose};

use crate::arguments::{Import, Nest};
use crate::clock::Clock;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::output::{self, Form, Outputs, Target};
use crate::{Exit, summary};

/// The problem takes standard output, unless `-o` names a file. The summary has the other stream.
pub fn import(arguments: &Import) -> Result<Exit, Failure> {
    let common = &arguments.common;
    if Form::of(common.output.as_deref()) != Form::Json {
        return Err(Failure::usage(
            "import writes TOML or JSON, so name a .toml or .json file",
        ));
    }
    let clock = Clock::start_with_default(common, std::time::Duration::MAX);
    let order = arguments.reading.order(arguments.files.clone());
    let import = clock.bounded("the input was being read", || order.import())?;
    let outputs = Outputs::prepare(common, None, &import.origin.paths)?;
    let file = outputs
        .result
        .as_ref()
        .filter(|target| !target.is_standard_output());
    let is_shown = file.is_none()
        && !outputs
            .picture
            .as_ref()
            .is_some_and(Target::is_standard_output);
    if let Some(target) = file {
        let is_json = target.name().to_lowercase().ends_with(".json");
        target.write(
            if is_json {
                import.to_json()
            } else {
                import.to_toml()
            }
            .as_bytes(),
        )?;
    }
    if common.json {
        output::print(&import.to_json())?;
    } else if is_shown {
        output::print(&import.to_toml())?;
    }
    if let Some(target) = &outputs.picture {
        target.write(picture(&import.origin).as_bytes())?;
    }
    match summary::origin(&import.origin) {
        text if common.quiet || text.is_empty() => {}
        text if file.is_some() && outputs.prints_summary => output::print(&text)?,
        text => output::warn(text.trim_end()),
    }
    Ok(Exit::Yes)
}

/// The parts of the drawings, side by side.
fn picture(origin: &Origin) -> String {
    let (mut file, mut left) = (CutFile::new(origin.unit), 0.0);
    for part in origin.drawn_parts() {
        let [[x, y], [right, _]] = part.corners();
        let position = [left - x, -y];
        file.place(
            part,
            Pose {
                position,
                ..Pose::default()
            },
            "",
        );
        left += 1.1 * (right - x);
    }
    file.to_svg()
}

pub fn nest(arguments: &Nest) -> Result<Exit, Failure> {
    let order = arguments.order();
    super::solve::run_on(&arguments.solve, |inputs: &mut Inputs| {
        let problem = inputs.order(&order)?;
        if let Some(path) = &arguments.save_problem {
            let target = Target::prepare(path)?;
            if target.is_standard_output() {
                return Err(Failure::usage(
                    "--save-problem needs a file; `geost import` prints a problem",
                ));
            }
            inputs
                .paths
                .iter()
                .try_for_each(|input| target.refuse_input(input))?;
            target.write(order.problem_file(path)?.as_bytes())?;
            inputs.paths.push(path.clone());
        }
        Ok(problem)
    })
}
