//! Reads resources and struct layouts out of SPIR-V, so that GLSL is their only definition.
//! Part of the build script, not of the library.

use rspirv::dr::{Instruction, Module, Operand};
use rspirv::spirv::{Decoration, ExecutionMode, Op, StorageClass};

use crate::Result;

fn definition(module: &Module, id: u32) -> &Instruction {
    let found = module.types_global_values.iter().find(|instruction| instruction.result_id == Some(id));
    found.expect("SPIR-V defines every type that it uses")
}

fn operand_type<'a>(module: &'a Module, instruction: &Instruction, index: usize) -> &'a Instruction {
    definition(module, instruction.operands[index].unwrap_id_ref())
}

/// The operand that follows `prefix` in the first instruction of kind `op` that starts so.
fn lookup<'a>(list: &'a [Instruction], op: Op, prefix: &[Operand]) -> Option<&'a Operand> {
    let found = list.iter().find(|candidate| candidate.class.opcode == op && candidate.operands.starts_with(prefix));
    found?.operands.get(prefix.len())
}

fn name(module: &Module, id: u32) -> &str {
    lookup(&module.debug_names, Op::Name, &[Operand::IdRef(id)]).map_or("", Operand::unwrap_literal_string)
}

fn member_name(module: &Module, id: u32, member: u32) -> &str {
    let prefix = [Operand::IdRef(id), Operand::LiteralBit32(member)];
    lookup(&module.debug_names, Op::MemberName, &prefix).map_or("", Operand::unwrap_literal_string)
}

/// Gives each resource the number that its name has in every shader, and returns the list as Rust.
pub fn number_bindings(module: &mut Module, known_names: &mut Vec<String>) -> String {
    let mut rust = String::new();
    for index in 0..module.annotations.len() {
        let [Operand::IdRef(id), Operand::Decoration(Decoration::Binding), _] = module.annotations[index].operands[..]
        else {
            continue;
        };
        let variable = definition(module, id);
        let pointee = operand_type(module, definition(module, variable.result_type.unwrap_or_default()), 1);
        let kind = match (variable.operands[0].unwrap_storage_class(), pointee.class.opcode) {
            (StorageClass::Uniform, _) => "UNIFORM_BUFFER",
            (StorageClass::StorageBuffer, _) => "STORAGE_BUFFER",
            (_, Op::TypeSampledImage) => "COMBINED_IMAGE_SAMPLER",
            _ => "STORAGE_IMAGE",
        };
        // A block with no instance name goes by its first member.
        let resource = match name(module, id) {
            "" => member_name(module, pointee.result_id.unwrap_or_default(), 0).to_owned(),
            named => named.to_owned(),
        };
        let number = known_names.iter().position(|known| *known == resource).unwrap_or_else(|| {
            known_names.push(resource.clone());
            known_names.len() - 1
        });
        module.annotations[index].operands[2] = Operand::LiteralBit32(number as u32);
        rust += &format!("Binding {{ name: {resource:?}, number: {number}, kind: Kind::{kind} }}, ");
    }
    rust
}

pub fn workgroup_size(module: &Module) -> [u32; 3] {
    let local_size = Operand::ExecutionMode(ExecutionMode::LocalSize);
    let mode = module.execution_modes.iter().find(|mode| mode.operands[1] == local_size);
    mode.map_or([1; 3], |mode| [2, 3, 4].map(|index| mode.operands[index].unwrap_literal_bit32()))
}

/// Turns uniform buffers into read-only storage buffers of the same layout, for `Shader::spirv_without_uniforms`.
pub fn store_uniforms(module: &mut Module) {
    for item in &mut module.types_global_values {
        if item.operands.first() != Some(&Operand::StorageClass(StorageClass::Uniform)) {
            continue;
        }
        item.operands[0] = Operand::StorageClass(StorageClass::StorageBuffer);
        if let (Op::Variable, Some(id)) = (item.class.opcode, item.result_id) {
            module.annotations.extend([Decoration::NonWritable, Decoration::Restrict].map(|decoration| {
                Instruction::new(Op::Decorate, None, None, vec![Operand::IdRef(id), Operand::Decoration(decoration)])
            }));
        }
    }
}

/// Drops the GLSL text and line numbers, and keeps the names.
pub fn strip_source(module: &mut Module) {
    let keep = |instruction: &Instruction| !matches!(instruction.class.opcode, Op::Line | Op::NoLine);
    module.debug_string_source.clear();
    module.types_global_values.retain(keep);
    for block in module.functions.iter_mut().flat_map(|function| &mut function.blocks) {
        block.instructions.retain(keep);
    }
}

/// A Rust twin of every struct with an explicit layout, by name. `gate` goes before each item.
/// Blocks that only wrap an array, and blocks named `...Storage`, which the CPU never fills, are left out.
pub fn structs(module: &Module, gate: &str) -> Result<Vec<(String, String)>> {
    let mut found = Vec::new();
    for array in module.types_global_values.iter().filter(|item| item.class.opcode == Op::TypeRuntimeArray) {
        let element = operand_type(module, array, 0);
        if element.class.opcode == Op::TypeStruct && !has_vec4_stride(module, array) {
            let element = name(module, element.result_id.unwrap_or_default());
            return Err(
                format!("the buffer of `{element}` needs layout(std140), to be spaced as Rust writes it").into()
            );
        }
    }
    for declaration in module.types_global_values.iter().filter(|item| item.class.opcode == Op::TypeStruct) {
        let id = declaration.result_id.unwrap_or_default();
        let struct_name = name(module, id);
        if member_offset(module, id, 0).is_none() || struct_name.ends_with("Storage") {
            continue;
        }
        let (mut fields, mut writes, mut size) = (String::new(), String::new(), String::new());
        for member in 0..declaration.operands.len() {
            let field = member_name(module, id, member as u32);
            let offset = member_offset(module, id, member as u32).unwrap_or_default();
            let rust_type = rust_type(module, operand_type(module, declaration, member))
                .ok_or(format!("`{struct_name}.{field}` has a type that cannot cross to the GPU"))?;
            fields += &format!("pub {field}: {rust_type}, ");
            writes += &format!("self.{field}.write(&mut bytes[{offset}..]); ");
            size = format!("<{rust_type}>::SIZE.saturating_add({offset}).next_multiple_of(16)");
        }
        let code = format!(
            "{gate}#[derive(Clone, Copy, Debug)]\npub struct {struct_name} {{ {fields}}}\n\
             {gate}impl ShaderData for {struct_name} {{ const SIZE: usize = {size}; \
             fn write(&self, bytes: &mut [u8]) {{ {writes}}} }}\n"
        );
        found.push((struct_name.to_owned(), code));
    }
    Ok(found)
}

fn member_offset(module: &Module, id: u32, member: u32) -> Option<u32> {
    let prefix = [Operand::IdRef(id), Operand::LiteralBit32(member), Operand::Decoration(Decoration::Offset)];
    lookup(&module.annotations, Op::MemberDecorate, &prefix).map(Operand::unwrap_literal_bit32)
}

/// `ShaderData` spaces the elements of an array by multiples of 16 bytes.
fn has_vec4_stride(module: &Module, array: &Instruction) -> bool {
    let stride = [Operand::IdRef(array.result_id.unwrap_or_default()), Operand::Decoration(Decoration::ArrayStride)];
    lookup(&module.annotations, Op::Decorate, &stride).is_some_and(|bytes| bytes.unwrap_literal_bit32() % 16 == 0)
}

fn rust_type(module: &Module, declaration: &Instruction) -> Option<String> {
    let id = declaration.result_id?;
    let number = || declaration.operands[1].unwrap_literal_bit32();
    let element = || rust_type(module, operand_type(module, declaration, 0));
    Some(match declaration.class.opcode {
        Op::TypeFloat => "f32".into(),
        Op::TypeInt => if number() == 1 { "i32" } else { "u32" }.into(),
        Op::TypeVector => format!("glam::{}Vec{}", element()?[..1].to_uppercase().replace('F', ""), number()),
        Op::TypeMatrix => format!("glam::Mat{}", number()),
        Op::TypeStruct => name(module, id).into(),
        Op::TypeArray if has_vec4_stride(module, declaration) => {
            format!("[{}; {}]", element()?, operand_type(module, declaration, 1).operands[0].unwrap_literal_bit32())
        }
        _ => return None,
    })
}
