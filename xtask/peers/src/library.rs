//! The library under test, behind one set of names.

#[cfg(not(feature = "inari"))]
pub use geost_interval::Interval;
#[cfg(feature = "inari")]
pub use inari::Interval;

pub fn interval((lo, hi): (f64, f64)) -> Interval {
    #[cfg(feature = "inari")]
    let interval = Interval::try_from((lo, hi));
    #[cfg(not(feature = "inari"))]
    let interval = Interval::try_new(lo, hi);
    interval.expect("the bounds are in order")
}

/// inari has no slice operations, so it gets a plain loop that the compiler may vectorise.
pub mod slices {
    use super::Interval;

    macro_rules! operation {
        ($name:ident($($operand:ident),+), $single:expr) => {
            pub fn $name($($operand: &[Interval],)+ output: &mut [Interval]) {
                #[cfg(feature = "inari")]
                {
                    $(let $operand = &$operand[..output.len()];)+
                    for (index, output) in output.iter_mut().enumerate() {
                        $(let $operand = $operand[index];)+
                        *output = $single;
                    }
                }
                #[cfg(not(feature = "inari"))]
                geost_interval::slices::$name($($operand,)+ output).expect("the slices have one length");
            }
        };
    }

    operation!(add(x, y), x + y);
    operation!(mul(x, y), x * y);
    operation!(div(x, y), x / y);
    operation!(sqr(x), x.sqr());
    operation!(sqrt(x), x.sqrt());
}
