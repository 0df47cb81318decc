//! DXF, from release 12 on, as text or binary. `dxfbin` and `dxfscan` parse it.

mod forms;
mod groups;
mod lettering;
mod read;
mod skeleton;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
