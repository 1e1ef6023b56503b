//! Whether a rule has the form that its justification needs. Whether it is sound is for the kernel to say.

use crate::Side;
use crate::rule_file::rule::{Argument, FileRule, Form, Premise, ProgramRule, Role};

type Fits<T> = Result<T, &'static str>;

/// Works out the side that the rule works on, and for narrowing the role of each premise.
pub(super) fn complete(rule: &mut FileRule) -> Fits<()> {
    let mut heads = Vec::new();
    heads.extend(rule.program_rule.iter().map(|used| used.left.head));
    heads.extend(rule.binding.iter().map(|(variable, _)| *variable));
    let side_with = |&head| {
        let mut sides = Side::BOTH.into_iter();
        sides.find(|&side| rule.selected.side(side).head == head)
    };
    let side = heads.iter().find_map(side_with);
    rule.side = side.unwrap_or(Side::Left);

    let is_single = |premise: &Premise| match premise {
        Premise::Equations(form) => rule.names.length(form.left.head).is_none(),
        Premise::Conditions(_) => false,
    };
    let has_singles = |count| rule.premises.len() == count && rule.premises.iter().all(is_single);
    match (&rule.argument, &rule.program_rule) {
        (Argument::Narrowing(_), Some(used)) => {
            if side.is_none() {
                return Err(
                    "no side of the selected equation has the program rule's symbol, or a variable that is bound",
                );
            }
            rule.argument = Argument::Narrowing(roles(rule, used)?);
            Ok(())
        }
        (Argument::Narrowing(_), None) => Err("narrowing needs `for a rule f(Ls) -> R`"),
        (_, Some(_)) => Err("a rule that uses a program rule is justified by narrowing"),
        (Argument::Failure, _) if rule.binding.is_some() => Err("a failure rule binds nothing"),
        (Argument::Reflexivity, _) if !has_singles(0) => Err("reflexivity leaves no equation"),
        (Argument::Identity, _) if !has_singles(1) => Err("identity leaves exactly one equation"),
        (Argument::Transitivity, _) if !has_singles(2) => {
            Err("transitivity leaves exactly two equations")
        }
        (Argument::Congruence, _) => {
            let Form { left, right, .. } = &rule.selected;
            if left.bare().is_some() && right.bare().is_some() {
                Err("congruence needs a side with arguments, such as `f(Ss)`")
            } else if rule.premises.is_empty() {
                Err("congruence leaves an equation for each argument")
            } else {
                Ok(())
            }
        }
        _ => Ok(()),
    }
}

fn roles(rule: &FileRule, used: &ProgramRule) -> Fits<Vec<Role>> {
    let mut roles = Vec::new();
    for premise in &rule.premises {
        roles.push(match premise {
            Premise::Conditions(_) => Role::Conditions,
            Premise::Equations(form) if rule.names.length(form.left.head).is_some() => {
                Role::Parameters
            }
            Premise::Equations(form) if [form.left.head, form.right.head].contains(&used.right) => {
                Role::Body
            }
            Premise::Equations(_) => {
                return Err(
                    "an equation neither passes parameters nor has the program rule's right side",
                );
            }
        });
    }
    let count = |role| roles.iter().filter(|&&it| it == role).count();
    if count(Role::Parameters) != 1 {
        Err("narrowing passes the parameters once, as in `Ss = Ls`")
    } else if count(Role::Body) != 1 {
        Err("narrowing leaves one equation with the program rule's right side, as in `R = T`")
    } else if count(Role::Conditions) != usize::from(used.conditions.is_some()) {
        Err("narrowing leaves the program rule's conditions, once")
    } else {
        Ok(roles)
    }
}
