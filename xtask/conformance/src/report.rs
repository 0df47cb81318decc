//! Counts by operation, and the failures.

use std::collections::BTreeMap;
use std::fmt;

use geost_interval::Mpfr;

use crate::itl;
use crate::judge::{self, Pass};

const BACK_ENDS: [&str; 2] = ["f64", "mpfr"];

#[derive(Clone, Copy, Default)]
struct Counts {
    passed: usize,
    failed: usize,
    skipped: usize,
}

#[derive(Default)]
pub struct Report {
    by_operation: BTreeMap<String, [Counts; 2]>,
    total: [Counts; 2],
    tighter: [usize; 2],
    wider: [usize; 2],
    failures: Vec<String>,
}

impl Report {
    /// Runs the cases of one file. One that cannot be read fails.
    pub fn run(&mut self, file: &str, source: &str) {
        for statement in itl::statements(source) {
            let operation = statement.operation();
            let outcomes = [
                statement
                    .case()
                    .and_then(|case| judge::run::<f64>(operation, &case, ())),
                statement
                    .case()
                    .and_then(|case| judge::run::<Mpfr>(operation, &case, 53)),
            ];
            let row = self.by_operation.entry(operation.to_owned()).or_default();
            for (index, outcome) in outcomes.into_iter().enumerate() {
                for counts in [&mut row[index], &mut self.total[index]] {
                    *match outcome {
                        Ok(Some(_)) => &mut counts.passed,
                        Ok(None) => &mut counts.skipped,
                        Err(_) => &mut counts.failed,
                    } += 1;
                }
                match outcome {
                    Ok(Some(Pass::Tighter)) => self.tighter[index] += 1,
                    Ok(Some(Pass::Wider)) => self.wider[index] += 1,
                    Ok(_) => {}
                    Err(error) => {
                        let (line, text) = (statement.line, statement.words.join(" "));
                        self.failures.push(format!(
                            "{file}:{line}: {}: {text}: {error:#}",
                            BACK_ENDS[index]
                        ));
                    }
                }
            }
        }
    }

    pub fn has_failures(&self) -> bool {
        !self.failures.is_empty()
    }

    pub fn has_run_a_case(&self) -> bool {
        self.total[0].passed > 0 || self.has_failures()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{:18}{:>26}{:>26}", "", BACK_ENDS[0], BACK_ENDS[1])?;
        writeln!(
            out,
            "{:18}{}",
            "operation",
            "    passed  failed skipped".repeat(2)
        )?;
        let rows = self
            .by_operation
            .iter()
            .map(|(name, row)| (name.as_str(), row));
        for (name, row) in rows.chain([("total", &self.total)]) {
            write!(out, "{name:18}")?;
            for Counts {
                passed,
                failed,
                skipped,
            } in row
            {
                write!(out, "{passed:10}{failed:8}{skipped:8}")?;
            }
            writeln!(out)?;
        }
        writeln!(out, "\nSkipped operations are not offered.")?;
        for (index, name) in BACK_ENDS.iter().enumerate() {
            let (wider, tighter) = (self.wider[index], self.tighter[index]);
            writeln!(
                out,
                "{name}: {wider} passed up to 2 floats wider than expected, {tighter} proved tighter."
            )?;
        }
        self.failures
            .iter()
            .try_for_each(|failure| writeln!(out, "FAILED {failure}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn report(source: &str) -> Report {
        let mut report = Report::default();
        report.run("test.itl", source);
        report
    }

    #[test]
    fn reads_the_whole_language() {
        let report = report(
            r#"/* a; comment */ testcase outer.inner { // another {
                add [1,2] [ 0X1.8P+1 ]=[4.0, 5.0]; mul [entire] [0.0] = [0, 0] <= [-1, 1];
                sqrt [2, 2] <= [1.4, 1.5]; midRad [0, 3] = 1.5 1.5; mid [empty] = NaN;
                b-textToInterval "[1, 2]_com" = [empty] signal UndefinedOperation;
                b-textToInterval "-10?u" = [-10.0, -9.5]; b-numsToInterval 2 1 = [empty];
                overlap [1,2] [2,3] = meets; isMember +infinity [entire] = false;
                powRev2 [0.25, 0.5] [2, infinity] [entire] = [entire];
                rootn [4, 16] -2 = [0.25, 0.5]; cancelMinus [empty] [1, 2] = [empty];
                add [1,2]_com [1,2]_com = [2,4]_com; neg [nai] = [nai];
                sum_nearest {1.0, 2.0} = 3.0; dot_nearest {1e20, 1, 1e20} {1, 2, -1} = 2; sec [0] = [1];
                setDec [1, infinity] com = [1, infinity]_dac; decorationPart [nai] = ill;
                newDec [empty] = [empty]_trv; intervalPart [1,2]_def = [1,2];
                d-textToInterval "[1,]_com" = [nai] signal UndefinedOperation;
            }"#,
        );
        assert_eq!(report.failures, [""; 0]);
        assert_eq!(report.total.map(|counts| counts.passed), [22; 2]);
        assert_eq!(report.total[0].skipped, 1);
    }

    #[test]
    fn wrong_and_unreadable_cases_fail() {
        for case in [
            "add [1,2] [1,2] = [2,5]",
            "add [1,2] = [2,4]",
            "neg [1,x] = [1,2]",
            "isEmpty [1,2] = true",
            "exp [0,0]",
            "sqrt [-1,4]_com = [0,2]_com",
        ] {
            assert_eq!(
                report(&format!("testcase t {{ {case}; }}")).failures.len(),
                2,
                "{case}"
            );
        }
    }
}
