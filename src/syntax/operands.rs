//! What can be told of an operand list from its form alone. The printers choose their spellings by it.

use crate::expr::{Definition, Kind, Name, Operator, OperatorKind, Tree, Word};

/// Whether the tree hands several operands to the operator around it.
pub fn is_list(tree: &Tree) -> bool {
    let splices = |operator: &Operator| operator.word() == Some(Word::Splice);
    match &tree.kind {
        Kind::Apply(operator, _) => splices(operator),
        Kind::Chain(_, links) => links.iter().all(|link| splices(&link.operator)),
        _ => false,
    }
}

/// Whether the tree is certainly one number, array or matrix, if it is defined.
/// It is not if it may be `tu'o`, a list, a range or a function.
pub fn is_value(tree: &Tree) -> bool {
    match &tree.kind {
        Kind::Number(_) | Kind::Numeral(_) | Kind::Constant(_) | Kind::Variable(_) | Kind::Question => true,
        Kind::Null | Kind::Function(_) | Kind::Range(..) => false,
        Kind::Array(elements) => elements.iter().any(is_value),
        Kind::OtherThan(inner) => is_value(inner),
        Kind::Connected(_, both) => both.iter().all(is_value),
        Kind::Apply(operator, operands) => computes(operator) && operands.iter().any(holds_value),
        Kind::Chain(first, links) => {
            let mut operators = links.iter().rev().map(|link| &link.operator);
            operators.find(|operator| operator.word() != Some(Word::Splice)).is_some_and(computes)
                && (links.last().is_some_and(|last| holds_value(&last.operand))
                    || links.iter().all(|link| computes(&link.operator) || link.operator.word().is_some())
                        && (holds_value(first) || links.iter().any(|link| holds_value(&link.operand))))
        }
    }
}

fn holds_value(tree: &Tree) -> bool {
    let mut operands = Vec::new();
    splice(tree, &mut operands);
    operands.into_iter().any(is_value)
}

/// Whether the operator certainly makes one value of its operands.
fn computes(operator: &Operator) -> bool {
    match &operator.kind {
        OperatorKind::Word(word) => *word != Word::Splice,
        OperatorKind::Builtin(_) | OperatorKind::Named(_) => true,
        OperatorKind::Connected(_, both) => both.iter().all(computes),
        _ => false,
    }
}

/// Adds an operand to a list, or the operands that its plain `ge'a` hands on.
pub fn splice<'t>(tree: &'t Tree, list: &mut Vec<&'t Tree>) {
    let splices = |operator: &Operator| operator.plain_word() == Some(Word::Splice);
    match &tree.kind {
        Kind::Apply(operator, operands) if splices(operator) => {
            operands.iter().for_each(|operand| splice(operand, list))
        }
        Kind::Chain(first, links) if links.iter().all(|link| splices(&link.operator)) => {
            splice(first, list);
            links.iter().for_each(|link| splice(&link.operand, list));
        }
        _ => list.push(tree),
    }
}

/// The left side of a definition.
pub fn head(definition: &Definition) -> Tree {
    let variable = |name: &Name| Tree::unplaced(Kind::Variable(name.clone()));
    match definition.parameters.as_slice() {
        [] => variable(&definition.name),
        parameters => Tree::apply(
            OperatorKind::Named(definition.name.clone()),
            parameters.iter().map(variable).collect(),
        ),
    }
}
