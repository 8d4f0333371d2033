//! What a shader promises to Rust and to its neighbouring stages, as text that can be compared.

use std::collections::{BTreeMap, BTreeSet};

use rspirv::dr::{Instruction, Module, Operand};
use rspirv::spirv::{Decoration, Op, StorageClass};

use super::Source;
use super::reflect::{
    definition, is_used, lookup, member_name, member_offset, name, pointee, resources, workgroup_size,
};

pub fn of(module: &Module, source: &Source) -> BTreeMap<String, String> {
    let describe_variable =
        |variable: &Instruction| format!("{} {}", variable.operands[0], describe(module, pointee(module, variable)));
    let mut parts = BTreeMap::from([("the workgroup size".to_owned(), format!("{:?}", workgroup_size(module)))]);
    for resource in resources(module).filter(|it| is_used(module, it.variable)) {
        parts.insert(format!("the binding `{}`", resource.name), describe_variable(resource.variable));
    }
    // Sorted, since the compiler lists them in the order of their first use.
    let mut varyings = BTreeSet::new();
    for variable in module.types_global_values.iter().filter(|it| it.class.opcode == Op::Variable) {
        let id = variable.result_id.unwrap_or_default();
        let location = [Operand::IdRef(id), Operand::Decoration(Decoration::Location)];
        if let Some(location) = lookup(&module.annotations, Op::Decorate, &location) {
            varyings.insert(format!("{location} {}; ", describe_variable(variable)));
        } else if variable.operands[0] == Operand::StorageClass(StorageClass::PushConstant) && is_used(module, variable)
        {
            parts.insert(format!("the push constants `{}`", name(module, id)), describe_variable(variable));
        }
    }
    parts.insert("the stage's inputs and outputs".into(), varyings.into_iter().collect());
    parts.extend(
        source.exports().map(|it| (format!("the constant `{}`", it.name), format!("{} {}", it.kind, it.value))),
    );
    parts
}

/// A type or a constant in full, free of the ids that differ from one compilation to the next.
fn describe(module: &Module, declaration: &Instruction) -> String {
    let id = declaration.result_id.unwrap_or_default();
    let operands = (0..).zip(&declaration.operands).map(|(member, operand)| match operand {
        Operand::IdRef(inner) => {
            let offset = member_offset(module, id, member).map_or(String::new(), |offset| format!("@{offset} "));
            format!("{}{offset}{}", member_name(module, id, member), describe(module, definition(module, *inner)))
        }
        literal => literal.to_string(),
    });
    format!("{}({})", declaration.class.opname, operands.collect::<Vec<_>>().join(", "))
}
