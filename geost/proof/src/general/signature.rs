//! A root and its order as the fixed text of [`signature`](crate::signature).

use geost_interval::Interval;
use geost_propagate::{Domains, Presence};

use super::order::{Chain, Link, Order, Term, Tiling};
use super::state::{Change, State};
use crate::signature::{list, option};

pub(super) fn of(root: &Option<State>, own: &Order, fixes_container: bool) -> String {
    let (root, order) = (option(root, state), order(own));
    format!("({root}, {order}, {fixes_container})")
}

fn state(state: &State) -> String {
    let State {
        domains: own,
        dealt,
        next_cell,
        change,
    } = state;
    let change = match change {
        Change::Everything => "Everything".to_owned(),
        Change::Item(item) => format!("Item({item})"),
        Change::Unknown(index) => format!("Unknown({index})"),
    };
    format!(
        "State {{ domains: {}, dealt: {dealt:?}, next_cell: {next_cell}, change: {change} }}",
        domains(own)
    )
}

fn domains(domains: &Domains) -> String {
    let Domains {
        ranges,
        forms,
        presence,
    } = domains;
    let word = |presence: &Presence| match presence {
        Presence::Present => "Present".to_owned(),
        Presence::Undecided => "Undecided".to_owned(),
        Presence::Absent => "Absent".to_owned(),
    };
    format!(
        "Domains {{ ranges: {}, forms: {forms:?}, presence: {} }}",
        list(ranges, interval),
        list(presence, word)
    )
}

fn interval(interval: &Interval) -> String {
    match interval.bounds() {
        Some((lo, hi)) => format!("[{lo:?}, {hi:?}]"),
        None => "[empty]".to_owned(),
    }
}

fn order(order: &Order) -> String {
    let Order {
        queues,
        chains,
        links,
        tiling: own,
    } = order;
    format!(
        "Order {{ queues: {queues:?}, chains: {}, links: {}, tiling: {} }}",
        list(chains, chain),
        list(links, link),
        option(own, tiling)
    )
}

fn chain(Chain { items, keys }: &Chain) -> String {
    format!("Chain {{ items: {items:?}, keys: {keys:?} }}")
}

fn link(link: &Link) -> String {
    let Link {
        earlier,
        later,
        limit,
    } = link;
    let (earlier, later) = (term(earlier), term(later));
    format!("Link {{ earlier: {earlier}, later: {later}, limit: {limit:?} }}")
}

fn term(term: &Term) -> String {
    let Term {
        item,
        index,
        negated,
    } = term;
    format!("Term {{ item: {item}, index: {index}, negated: {negated} }}")
}

fn tiling(tiling: &Tiling) -> String {
    let Tiling {
        items,
        cells,
        images,
    } = tiling;
    let cells = list(cells, |sides| list(sides, interval));
    format!("Tiling {{ items: {items:?}, cells: {cells}, images: {images:?} }}")
}
