//! SVG. `roxmltree`, `svgtypes` and `simplecss` parse it.

mod path;
mod read;
mod shapes;
mod style;
mod viewport;
mod write;
mod xml;

pub(crate) use read::read;
pub(crate) use write::write;
pub(crate) use xml::is_xml;
