//! Parses the blocks of a Minibex file, by recursive descent.

mod term;

use geost_expr::Relation;
use geost_expr::limits::MAX_LENGTH;
use geost_shape::limits::FILE_NESTING;

use super::lexer::{Kind, Lexer, Token};
use super::syntax::{Constraint, Counter, Declaration, Function, Name, Statement};
use crate::file::error::{Fault, FileFault, Span, shortened};

struct Parser<'t> {
    lexer: Lexer<'t>,
    next: Token<'t>,
    /// Where the last token that was taken ends.
    end: usize,
    depth: usize,
    taken: usize,
}

pub(super) fn parse(text: &str) -> Result<Vec<Statement<'_>>, Fault> {
    let mut lexer = Lexer::new(text);
    let mut parser = Parser {
        next: lexer.token()?,
        lexer,
        end: 0,
        depth: 0,
        taken: 0,
    };
    let mut statements = Vec::new();
    while parser.next.kind != Kind::EndOfFile {
        parser.block(&mut statements)?;
    }
    Ok(statements)
}

impl<'t> Parser<'t> {
    fn advance(&mut self) -> Result<Token<'t>, Fault> {
        self.taken += 1;
        if self.taken > MAX_LENGTH {
            let cause = format!("more than the limit of {MAX_LENGTH} words and signs");
            return Err(self.next.span.fault(FileFault::Limit, cause));
        }
        self.end = self.next.span.range().end;
        Ok(std::mem::replace(&mut self.next, self.lexer.token()?))
    }

    /// Takes the next token if it is `text`.
    fn take(&mut self, text: &str) -> Result<bool, Fault> {
        let found = self.next.text == text;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, text: &str) -> Result<(), Fault> {
        if self.take(text)? {
            return Ok(());
        }
        Err(self.expected(&format!("`{text}`")))
    }

    fn expected(&self, what: &str) -> Fault {
        let found = match self.next.kind {
            Kind::EndOfFile => "the file ends".to_owned(),
            _ => format!("found `{}`", shortened(self.next.text)),
        };
        let cause = format!("expected {what}, but {found}");
        self.next.span.fault(FileFault::Syntax, cause)
    }

    /// The token after the next.
    fn second(&self) -> Result<&'t str, Fault> {
        Ok(self.lexer.clone().token()?.text)
    }

    /// From the start of `first` to the end of the last token taken.
    fn since(&self, first: Span) -> Span {
        (first.range().start..self.end).into()
    }

    fn descend(&mut self) -> Result<(), Fault> {
        self.depth += 1;
        if self.depth <= FILE_NESTING {
            return Ok(());
        }
        let cause = format!("nested deeper than the limit of {FILE_NESTING}");
        Err(self.next.span.fault(FileFault::Limit, cause))
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        let depth = self.depth;
        let parsed = self.descend().and_then(|()| parse(self));
        self.depth = depth;
        parsed
    }

    fn name(&mut self) -> Result<Name<'t>, Fault> {
        if self.next.kind != Kind::Name {
            return Err(self.expected("a name"));
        }
        let Token { text, span, .. } = self.advance()?;
        Ok(Name { text, span })
    }

    fn is_at_block_end(&self) -> bool {
        matches!(self.next.kind, Kind::Keyword | Kind::EndOfFile)
    }

    /// A semicolon, which the last entry of a block may lack.
    fn end_entry(&mut self) -> Result<(), Fault> {
        if !self.is_at_block_end() {
            self.expect(";")?;
        }
        while self.take(";")? {}
        Ok(())
    }

    fn block(&mut self, statements: &mut Vec<Statement<'t>>) -> Result<(), Fault> {
        if self.take("constants")? {
            while !self.is_at_block_end() {
                statements.push(self.constant()?);
            }
        } else if self.take("variables")? {
            while !self.is_at_block_end() {
                statements.push(self.variable()?);
            }
        } else if self.take("function")? {
            statements.push(Statement::Function(self.function()?));
        } else if self.take("minimize")? {
            statements.push(Statement::Minimize(self.term()?));
        } else if self.take("maximize")? {
            statements.push(Statement::Maximize(self.term()?));
        } else if self.take("constraints")? {
            statements.push(Statement::Constraints(self.constraints()?));
        } else if self.next.text == "parameters" {
            let cause = "`parameters` are not supported; declare them as variables or constants";
            return Err(self.next.span.fault(FileFault::Key, cause));
        } else if !self.take("end")? {
            let blocks = "`constants`, `variables`, `function`, `minimize` or `constraints`";
            return Err(self.expected(blocks));
        }
        while self.take(";")? {}
        Ok(())
    }

    fn declaration(&mut self) -> Result<Declaration<'t>, Fault> {
        let (name, mut sizes) = (self.name()?, Vec::new());
        while self.take("[")? {
            sizes.push(self.term()?);
            self.expect("]")?;
        }
        Ok(Declaration { name, sizes })
    }

    fn constant(&mut self) -> Result<Statement<'t>, Fault> {
        // A star lets a program that embeds Ibex change the value later.
        self.take("*")?;
        let declaration = self.declaration()?;
        if !self.take("in")? {
            self.expect("=")?;
        }
        let value = self.term()?;
        self.end_entry()?;
        Ok(Statement::Constant(declaration, value))
    }

    fn variable(&mut self) -> Result<Statement<'t>, Fault> {
        let declaration = self.declaration()?;
        let domain = self.take("in")?.then(|| self.term()).transpose()?;
        if !self.take(",")? {
            self.end_entry()?;
        }
        Ok(Statement::Variable(declaration, domain))
    }

    fn function(&mut self) -> Result<Function<'t>, Fault> {
        let name = self.name()?;
        self.expect("(")?;
        let mut parameters = vec![self.declaration()?];
        while self.take(",")? {
            parameters.push(self.declaration()?);
        }
        self.expect(")")?;
        let mut assignments = Vec::new();
        while !self.is_at_block_end() {
            let name = self.name()?;
            self.expect("=")?;
            assignments.push((name, self.term()?));
            self.end_entry()?;
        }
        self.expect("return")?;
        let result = self.term()?;
        self.end_entry()?;
        self.expect("end")?;
        Ok(Function {
            name,
            parameters,
            assignments,
            result,
        })
    }

    /// Up to and with their `end`.
    fn constraints(&mut self) -> Result<Vec<Constraint<'t>>, Fault> {
        let mut constraints = Vec::new();
        while !self.take("end")? {
            if self.take("for")? {
                let counter = self.counter()?;
                self.expect(";")?;
                constraints.push(Constraint::Loop(counter, self.nested(Self::constraints)?));
                while self.take(";")? {}
            } else if self.is_at_block_end() {
                return Err(self.expected("a constraint or `end`"));
            } else {
                constraints.push(self.constraint()?);
                self.end_entry()?;
            }
        }
        Ok(constraints)
    }

    fn counter(&mut self) -> Result<Counter<'t>, Fault> {
        let name = self.name()?;
        self.expect("=")?;
        let first = self.term()?;
        self.expect(":")?;
        let last = self.term()?;
        Ok(Counter { name, first, last })
    }

    fn constraint(&mut self) -> Result<Constraint<'t>, Fault> {
        if self.next.text == "integer" && self.second()? == "(" {
            self.advance()?;
            return Ok(Constraint::Integer(self.term()?));
        }
        if self.brackets_a_constraint()? {
            self.advance()?;
            let inner = self.nested(Self::constraint)?;
            self.expect(")")?;
            return Ok(inner);
        }
        let left = self.term()?;
        let Some(relation) = relation(self.next.text) else {
            return Err(self.expected("`=`, `<=`, `>=`, `<`, `>` or `in`"));
        };
        self.advance()?;
        Ok(Constraint::Compare(left, relation, self.term()?))
    }

    /// Whether a bracket opens here with no relation after it, so that the relation is inside.
    fn brackets_a_constraint(&self) -> Result<bool, Fault> {
        if self.next.text != "(" {
            return Ok(false);
        }
        let (mut ahead, mut open) = (self.lexer.clone(), 1);
        while open > 0 {
            match ahead.token()?.text {
                "(" => open += 1,
                ")" => open -= 1,
                "" => return Ok(false),
                _ => {}
            }
        }
        Ok([";", ")", "end"].contains(&ahead.token()?.text))
    }
}

fn relation(sign: &str) -> Option<Relation> {
    match sign {
        "=" | "in" => Some(Relation::Eq),
        "<=" => Some(Relation::Le),
        ">=" => Some(Relation::Ge),
        "<" => Some(Relation::Lt),
        ">" => Some(Relation::Gt),
        _ => None,
    }
}
