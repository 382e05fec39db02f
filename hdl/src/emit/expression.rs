//! Prints rust-hdl's expressions. Every inner operation is bracketed, because Rust and Verilog rank `&` and
//! `==` differently, and a cast becomes a slice or a concatenation, so that widths always agree.

use std::collections::BTreeMap;

use rust_hdl::core::ast::{VerilogExpression as Expression, VerilogOp, VerilogOpUnary};

/// The signals of one block, and which of their bits have been read.
#[derive(Default)]
pub(super) struct Signals {
    pub word_bits: usize,
    pub read: BTreeMap<String, Vec<bool>>,
}

/// A signal's name in the Verilog. Both sides of a register take the register's name.
pub(super) fn name(path: &str) -> &str {
    path.split(['$', '.']).find(|part| !part.is_empty()).expect("a signal has a name")
}

impl Signals {
    pub fn print(&mut self, expression: &Expression) -> String {
        if let Some(number) = self.number(expression) {
            return number.to_string();
        }
        match expression {
            Expression::Literal(truth) => truth.to_string(),
            Expression::Paren(inner) => self.print(inner),
            Expression::Signal(_) => self.slice(expression, 0, self.width(expression)),
            Expression::Index(signal, at) => self.slice(signal, self.offset(at), 1),
            Expression::Slice(signal, bits, at) => self.slice(signal, self.offset(at), *bits),
            Expression::Cast(inner, bits) => match self.width(inner) {
                narrow if narrow < *bits => format!("{{{}'d0, {}}}", bits - narrow, self.print(inner)),
                _ => self.slice(inner, 0, *bits),
            },
            Expression::Unary(operator, inner) => {
                let symbol = match operator {
                    VerilogOpUnary::Not => "~",
                    VerilogOpUnary::Neg => "-",
                    VerilogOpUnary::All => "&",
                    VerilogOpUnary::Any => "|",
                    VerilogOpUnary::Xor => "^",
                };
                format!("{symbol}{}", self.operand(inner, ""))
            }
            Expression::Binary(left, operator, right) => {
                let symbol = symbol(operator);
                format!("{} {symbol} {}", self.operand(left, symbol), self.operand(right, ""))
            }
            other => unreachable!("no block uses {other:?}"),
        }
    }

    /// Brackets all but a name, a negation and the left part of a chain of `chained`.
    fn operand(&mut self, expression: &Expression, chained: &str) -> String {
        match expression {
            Expression::Paren(inner) => self.operand(inner, chained),
            Expression::Binary(_, operator, _) if symbol(operator) == chained => self.print(expression),
            Expression::Unary(VerilogOpUnary::Not, _) => self.print(expression),
            Expression::Binary(..) | Expression::Unary(..) => format!("({})", self.print(expression)),
            _ => self.print(expression),
        }
    }

    fn slice(&mut self, signal: &Expression, low: usize, bits: usize) -> String {
        let Expression::Signal(path) = signal else {
            unreachable!("only signals are sliced, not {signal:?}")
        };
        let name = name(path);
        let read = self.read.get_mut(name).expect("the block declares its signals");
        read[low..low + bits].fill(true);
        match bits {
            _ if bits == read.len() => name.to_string(),
            1 => format!("{name}[{low}]"),
            _ => format!("{name}[{}:{low}]", low + bits - 1),
        }
    }

    fn width(&self, expression: &Expression) -> usize {
        match expression {
            Expression::Signal(path) => self.read[name(path)].len(),
            Expression::Slice(_, bits, _) => *bits,
            Expression::Index(..) => 1,
            other => unreachable!("only signals and slices are cast, not {other:?}"),
        }
    }

    fn offset(&self, expression: &Expression) -> usize {
        self.number(expression).expect("a slice starts at a fixed bit")
    }

    /// The value of an integer literal, of the word size `W`, or of a difference of those.
    fn number(&self, expression: &Expression) -> Option<usize> {
        match expression {
            Expression::Literal(literal) if !literal.to_string().starts_with("1'") => {
                Some(literal.as_usize())
            }
            Expression::Signal(path) if path == "W" => Some(self.word_bits),
            Expression::Binary(left, VerilogOp::Sub, right) => Some(self.number(left)? - self.number(right)?),
            _ => None,
        }
    }
}

fn symbol(operator: &VerilogOp) -> &'static str {
    match operator {
        VerilogOp::Add => "+",
        VerilogOp::Sub => "-",
        VerilogOp::Mul => "*",
        VerilogOp::LogicalAnd => "&&",
        VerilogOp::LogicalOr => "||",
        VerilogOp::BitXor => "^",
        VerilogOp::BitAnd => "&",
        VerilogOp::BitOr => "|",
        VerilogOp::Shl => "<<",
        VerilogOp::Shr => ">>",
        VerilogOp::Eq => "==",
        VerilogOp::Lt => "<",
        VerilogOp::Le => "<=",
        VerilogOp::Ne => "!=",
        VerilogOp::Ge => ">=",
        VerilogOp::Gt => ">",
    }
}
