//! The summary of `geost solve`.

use std::collections::HashSet;

use geost::{CopyOf, Placement, Problem, Solution, Status, Usage, exact_text};

use super::numbers::{about, approximate, counted, grouped, point, range, relative, short};
use super::table::Table;
use super::{first_rows, page};

pub fn solution(problem: &Problem, solution: &Solution, checkpoint: Option<&str>) -> String {
    let mut facts = Table::default();
    let mut tables = Vec::new();
    // An enclosure is there only when it is better than the layout, so it leads.
    if let Some(enclosure) = &solution.enclosure {
        let mut enclosed = Table::default();
        if let Some(objective) = &enclosure.objective {
            enclosed.row([format!(
                "a solution is proved with its objective in {}",
                range(objective)
            )]);
        }
        let values = first_rows(&enclosure.unknowns, |(name, side)| {
            vec![format!("{name} {}", about(side))]
        });
        tables.extend([enclosed, values]);
        if solution.layout.is_some() {
            facts.row(["the best in decimals:"]);
        }
    }
    if let Some(objective) = &solution.objective {
        facts.row(["objective", &short(objective)]);
    }
    if let Some(bound) = &solution.bound {
        facts.row([
            "bound",
            &format!("{} (proved: no layout is better)", short(bound)),
        ]);
    }
    if let Some(gap) = solution.gap() {
        facts.row(["gap", &relative(gap)]);
    }
    if !solution.unplaced.is_empty() {
        let label = if solution.layout.is_some() {
            "left out"
        } else {
            "no room for"
        };
        facts.row([label, &by_name(&solution.unplaced)]);
    }
    if let Some(path) = checkpoint {
        facts.row([
            "checkpoint",
            &format!("{path} (the same command continues the proof)"),
        ]);
    }
    tables.push(facts);
    if let Some(layout) = &solution.layout {
        tables.push(containers(&geost::usage(problem, layout)));
        let values: Vec<_> = problem
            .unknown_names()
            .filter_map(|name| layout.unknowns.get_key_value(name))
            .collect();
        tables.push(first_rows(&values, |(name, value)| {
            vec![format!("{name} = {}", short(value))]
        }));
        let several = problem
            .objects()
            .iter()
            .filter(|object| object.copies() > 1);
        let several: HashSet<_> = several.map(|object| object.name()).collect();
        tables.push(first_rows(&layout.placements, |placement| {
            pose(placement, several.contains(placement.object.as_str()))
        }));
    }
    page(
        &headline(problem, solution),
        solution.message.as_deref(),
        &tables,
    )
}

/// One row for each container, or for each run of containers that are used alike.
fn containers(all: &[Usage]) -> Table {
    let (mut table, mut first) = (Table::default(), 0);
    for run in all.chunk_by(|a, b| a == b) {
        let (usage, last) = (&run[0], first + run.len() - 1);
        table.row([
            match run.len() {
                1 => format!("container {first}"),
                _ => format!("containers {first} to {last}"),
            },
            usage.stock.clone(),
            counted(usage.parts, "part"),
            format!("{:.1}% used", 100.0 * usage.utilisation),
            format!("used length {}", approximate(usage.used_length)),
        ]);
        first = last + 1;
    }
    table
}

fn headline(problem: &Problem, solution: &Solution) -> String {
    let movable = problem
        .objects()
        .iter()
        .filter(|object| !object.is_pinned());
    let total: usize = movable.map(|object| object.copies()).sum();
    let objects = format!("{} in {}D", counted(total, "object"), problem.dimensions());
    let objects = match solution
        .layout
        .as_ref()
        .map(|layout| layout.containers.len())
    {
        Some(count @ 1..) => format!("{objects}, in {}", counted(count, "container")),
        _ => objects,
    };
    let finding = match (solution.status, total, solution.unplaced.len()) {
        (Status::Infeasible, 0, _) => "proved that there is no solution".to_owned(),
        (Status::Infeasible, ..) => format!("proved that there is no layout of {objects}"),
        _ if solution.is_enclosed() => "a solution is proved to lie in a box".to_owned(),
        (Status::Unknown, ..) => "no layout and no proof".to_owned(),
        (_, 0, _) => "every rule is proved to hold".to_owned(),
        (_, _, 0) => format!("{objects}, certified"),
        (_, _, left_out) => format!(
            "{} of {objects}, certified",
            grouped(total.saturating_sub(left_out) as u64)
        ),
    };
    format!(
        "{}: {finding} ({:.2} s)",
        solution.status_word(),
        solution.stats.seconds
    )
}

/// As in `cable ×9, flange`.
fn by_name(copies: &[CopyOf]) -> String {
    const NAMES: usize = 12;
    let mut groups = copies.chunk_by(|first, second| first.object == second.object);
    let named = groups.by_ref().take(NAMES).map(|group| match group.len() {
        1 => group[0].object.clone(),
        count => format!("{} ×{count}", group[0].object),
    });
    let named = named.collect::<Vec<_>>().join(", ");
    match groups.map(<[CopyOf]>::len).sum() {
        0usize => named,
        more => format!("{named} and {} more", grouped(more as u64)),
    }
}

fn pose(placement: &Placement, is_one_of_several: bool) -> Vec<String> {
    let copy = if is_one_of_several {
        format!("[{}]", placement.copy)
    } else {
        String::new()
    };
    let mut row = vec![format!("{}{copy}", placement.object)];
    row.extend(
        placement
            .container
            .map(|container| format!("in container {container}")),
    );
    row.push(format!("at {}", point(&placement.position)));
    row.extend(
        placement
            .angle
            .as_ref()
            .map(|angle| format!("turned {}°", short(angle))),
    );
    row.extend(placement.rotation.as_ref().map(|rows| {
        let rows = rows
            .iter()
            .map(|row| row.each_ref().map(exact_text).join(" "));
        format!("turned [{}]", rows.collect::<Vec<_>>().join("; "))
    }));
    row.extend(
        placement
            .variant
            .map(|variant| format!("variant {variant}")),
    );
    row.extend(placement.mirrored.then(|| "mirrored".to_owned()));
    row.extend(
        placement
            .start
            .as_ref()
            .map(|start| format!("from {}", short(start))),
    );
    row
}
