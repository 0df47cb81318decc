//! Finds what a name in a rule stands for.

use geost_shape::{AXIS_NAMES, ModelError, ModelFault, suggestion};

use super::problem::{Problem, Variable};
use crate::InspectProblem;

fn refuse<T>(cause: String) -> Result<T, ModelError> {
    Err(ModelError::new(ModelFault::Name, cause))
}

impl Problem {
    pub(crate) fn resolve(&self, name: &str) -> Result<Variable, ModelError> {
        if let Some(index) = self.unknown_index(name) {
            return Ok(Variable::Unknown(index));
        }
        let Some((owner, field)) = name.rsplit_once('.') else {
            let hint = match self.object_index(name) {
                Some(_) => format!("; for the object, write `{name}.x`"),
                None => suggestion(name, self.unknown_names()),
            };
            return refuse(format!("`{name}` is not among the unknowns{hint}"));
        };
        let item = self.resolve_item(owner)?;
        let axis = AXIS_NAMES
            .iter()
            .position(|axis| axis.eq_ignore_ascii_case(field));
        match (axis, field.to_ascii_lowercase().as_str()) {
            (Some(axis), _) if axis < self.dimensions => Ok(Variable::Position { item, axis }),
            (None, "angle") if self.dimensions == 2 => Ok(Variable::Angle { item }),
            (Some(_), _) | (None, "angle") => refuse(format!(
                "`{name}` does not exist in {} dimensions",
                self.dimensions
            )),
            (None, "start") if self.object_of(item).presence.is_some() => {
                Ok(Variable::Start { item })
            }
            (None, "start") => refuse(format!("`{owner}` has no `start`: it is always present")),
            _ => refuse(format!(
                "an object has .x, .y, .z, .angle and .start, but no `.{field}`"
            )),
        }
    }

    fn resolve_item(&self, owner: &str) -> Result<usize, ModelError> {
        let indexed = owner
            .strip_suffix(']')
            .and_then(|rest| rest.rsplit_once('['));
        let (name, copy) = match indexed {
            Some((name, copy)) if self.object_index(owner).is_none() => (name, Some(copy)),
            _ => (owner, None),
        };
        let Some(object) = self.object_index(name) else {
            let hint = suggestion(name, self.objects.iter().map(|object| object.name()));
            return refuse(format!("there is no object named `{name}`{hint}"));
        };
        let mut items = self.items_of(object);
        let count = items.len();
        match copy {
            None if count == 1 => Ok(items.start),
            None => refuse(format!(
                "`{name}` has {count} copies; name one, as in `{name}[0]`"
            )),
            Some(copy) => copy
                .parse()
                .ok()
                .and_then(|copy| items.nth(copy))
                .map_or_else(
                    || {
                        refuse(format!(
                            "there is no `{owner}`: it has {count} copies, counted from 0"
                        ))
                    },
                    Ok,
                ),
        }
    }
}
