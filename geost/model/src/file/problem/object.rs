//! One object, from a table or from a row of a parts list.

use geost_shape::{AxisTurn, Measure};
use num_traits::ToPrimitive;

use super::{nested_fields, shape};
use crate::Object;
use crate::file::document::{Fields, Node, Value};
use crate::file::error::{Fault, FileFault};

pub(super) const KEYS: &[&str] = &[
    "name", "count", "value", "at", "angle", "within", "grid", "rotate", "rotation", "variants",
    "start", "duration", "mirror",
];

pub(super) fn default_name(index: usize) -> String {
    format!("object{}", index + 1)
}

pub(super) fn read(node: &Node, index: usize) -> Result<Object, Fault> {
    let fields = nested_fields(node, &[KEYS, shape::KEYS])?;
    let name = fields
        .optional("name", Node::text)?
        .map_or_else(|| default_name(index), str::to_owned);
    let mut object = match (fields.get("variants"), fields.any_of(shape::KEYS)) {
        (None, _) => Object::new(name, shape::read(fields)?),
        (Some(variants), None) => Object::with_variants(name, variants.each(shape::read_alone)?),
        (Some(_), Some((key, entry))) => {
            let cause = format!("with `variants`, `{key}` goes inside each variant");
            return Err(entry.key_span.fault(FileFault::Key, cause));
        }
    };
    if let Some(count) = fields.optional("count", Node::whole_number)? {
        object = object.count(count);
    }
    if let Some(value) = fields.optional("value", Node::expression)? {
        object = object.value(value);
    }
    if let Some(position) = fields.optional("at", Node::expressions)? {
        object = object.at(position);
    }
    if let Some(ranges) = fields.optional("within", |within| within.each(Node::range))? {
        if ranges.is_empty() {
            return Err(fields
                .get("within")
                .unwrap_or(node)
                .fault("within: needs one [lower, upper] a dimension"));
        }
        object = object.within(ranges);
    }
    if let Some(step) = fields.optional("grid", Node::expression)? {
        object = object.grid(step);
    }
    if fields.optional("mirror", Node::truth)? == Some(true) {
        object = object.mirror();
    }
    with_presence(with_rotation(object, fields)?, fields)
}

fn with_rotation(object: Object, fields: Fields) -> Result<Object, Fault> {
    fields.at_most_one_of(&["rotate", "angle", "rotation"])?;
    if let Some(degrees) = fields.optional("angle", Node::expression)? {
        return Ok(object.angle(degrees));
    }
    if let Some(turn) = fields.optional("rotation", axis_turn)? {
        return Ok(object.turned(turn));
    }
    let Some(rotate) = fields.get("rotate") else {
        return Ok(object);
    };
    match rotate.value {
        Value::List(_) => Ok(object.rotate(
            rotate
                .expressions()
                .map_err(|fault| fault.under("rotate"))?,
        )),
        _ if rotate.is_word("free") => Ok(object.rotate_freely()),
        _ if rotate.is_word("axes") => Ok(object.rotate_axes()),
        _ if rotate.is_word("upright") => Ok(object.rotate_upright()),
        _ if rotate.is_word("none") => Ok(object),
        _ => Err(rotate.fault(
            "rotate: expected a list of degrees such as [0, 90], \"free\", \"axes\", \"upright\" or \"none\"",
        )),
    }
}

fn axis_turn(node: &Node) -> Result<AxisTurn, Fault> {
    let refusal = || {
        node.fault("must be one of the 24 axis-aligned turns, as a 3×3 matrix of 0, 1 and -1; to let the solver turn it, use `rotate`")
    };
    let entry = |entry: &Node| {
        let value = entry.rational()?;
        value
            .numer()
            .to_i8()
            .filter(|_| value.is_integer())
            .ok_or_else(refusal)
    };
    let rows = node
        .array("3 rows", |row| row.array("3 numbers", entry))
        .map_err(|_| refusal())?;
    AxisTurn::from_matrix(rows).ok_or_else(refusal)
}

fn with_presence(object: Object, fields: Fields) -> Result<Object, Fault> {
    let start = fields.optional("start", |start| match start.value {
        Value::List(_) => start.range(),
        _ => start
            .expression()
            .map(|moment| [Measure::from(&moment), moment.into()]),
    })?;
    let alone = |key, cause| {
        fields
            .get(key)
            .unwrap_or(fields.node)
            .span
            .fault(FileFault::Key, cause)
    };
    match (start, fields.optional("duration", Node::expression)?) {
        (Some(start), Some(duration)) => Ok(object.present(start, duration)),
        (Some(_), None) => Err(alone("start", "`start` needs a `duration`")),
        (None, Some(_)) => Err(alone(
            "duration",
            "`duration` needs a `start`: a number or [earliest, latest]",
        )),
        (None, None) => Ok(object),
    }
}
