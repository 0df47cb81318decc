//! One kind of stock, from a table.

use super::{nested_fields, shape};
use crate::Stock;
use crate::file::document::Node;
use crate::file::error::Fault;

pub(super) const KEYS: &[&str] = &["name", "count", "cost"];

pub(super) fn read(node: &Node, index: usize) -> Result<Stock, Fault> {
    let fields = nested_fields(node, &[KEYS, shape::KEYS])?;
    let name = fields.optional("name", Node::text)?;
    let name = name.map_or_else(|| format!("stock{}", index + 1), str::to_owned);
    let mut stock = Stock::new(name, shape::read(fields)?);
    match fields.optional("count", Node::count_or_infinity)? {
        Some(Some(count)) => stock = stock.count(count),
        Some(None) => stock = stock.unlimited(),
        None => {}
    }
    if let Some(cost) = fields.optional("cost", Node::expression)? {
        stock = stock.cost(cost);
    }
    Ok(stock)
}
