//! Rewrites a shader so that it adds up the cost of the blocks that it runs, and stores the sum as it ends.
//!
//! In a compute shader one lane pays for each block that any lane of its subgroup enters, so divergence counts as it
//! does in hardware. Where subgroups are narrower than a warp, the warp's counter keeps the dearest of them. Other
//! stages need not have subgroups, so there each invocation pays for itself.

use rspirv::binary::Assemble;
use rspirv::dr::{Builder, Instruction, Operand};
use rspirv::spirv::{BuiltIn, Capability, Decoration, ExecutionModel, GroupOperation, Op, Scope, StorageClass};

use super::block_cost::{Cost, Costs};
use super::{BINDING, COUNTERS_PER_STAGE, WARP_LANES};

/// The module, and the instructions that are to go into its present block.
struct Rewriter {
    builder: Builder,
    code: Vec<Instruction>,
    uint: u32,
    uvec4: u32,
    /// The invocation's sum, and the buffer.
    spent: u32,
    counters: u32,
}

pub fn instrument(spirv: &[u32], workgroup: [u32; 3]) -> Vec<u32> {
    let mut module = rspirv::dr::load_words(spirv).expect("shaderc writes SPIR-V");
    let costs = Costs::new(&module);
    let costs: Vec<Cost> = module.functions.iter().flat_map(|it| &it.blocks).map(|it| costs.of_block(it)).collect();
    let entry = &module.entry_points[0].operands;
    let (stage, main) = (entry[0].unwrap_execution_model(), entry[1].unwrap_id_ref());
    let mut functions = std::mem::take(&mut module.functions);
    let (mut rewriter, mut costs) = (Rewriter::new(Builder::new_from_module(module)), costs.into_iter());

    for function in &mut functions {
        let is_main = function.def_id() == Some(main);
        for (block, cost) in function.blocks.iter_mut().zip(&mut costs) {
            rewriter.pay(cost, stage == ExecutionModel::GLCompute);
            let is_leading = |it: &Instruction| matches!(it.class.opcode, Op::Phi | Op::Variable);
            let start = block.instructions.iter().rposition(is_leading).map_or(0, |last| last + 1);
            block.instructions.splice(start..start, rewriter.code.drain(..));

            let last = block.instructions.len() - 1;
            let ending = block.instructions[last].class.opcode;
            if matches!(ending, Op::Kill | Op::TerminateInvocation) || (is_main && ending == Op::Return) {
                match stage {
                    ExecutionModel::GLCompute => rewriter.store_for_warp(workgroup.iter().product()),
                    _ => rewriter.store_for_stage(stage as u32),
                }
                block.instructions.splice(last..last, rewriter.code.drain(..));
            }
        }
    }
    let mut module = rewriter.builder.module();
    module.functions = functions;
    module.assemble()
}

impl Rewriter {
    fn new(mut builder: Builder) -> Self {
        let uint = builder.type_int(32, 0);
        let uvec4 = builder.type_vector(uint, 4);
        let [words, block] = [builder.id(), builder.id()];
        builder.type_runtime_array_id(Some(words), uint);
        builder.type_struct_id(Some(block), [words]);
        builder.decorate(words, Decoration::ArrayStride, [Operand::LiteralBit32(4)]);
        builder.decorate(block, Decoration::Block, []);
        builder.member_decorate(block, 0, Decoration::Offset, [Operand::LiteralBit32(0)]);
        let zeros = builder.constant_null(uvec4);
        let mut rewriter = Self { builder, code: Vec::new(), uint, uvec4, spent: 0, counters: 0 };
        rewriter.spent = rewriter.variable(StorageClass::Private, uvec4, Some(zeros));
        rewriter.counters = rewriter.variable(StorageClass::StorageBuffer, block, None);
        for (decoration, number) in [(Decoration::DescriptorSet, 0), (Decoration::Binding, BINDING.number)] {
            rewriter.builder.decorate(rewriter.counters, decoration, [Operand::LiteralBit32(number)]);
        }
        rewriter
    }

    fn variable(&mut self, class: StorageClass, kind: u32, initial: Option<u32>) -> u32 {
        let pointer = self.builder.type_pointer(None, class, kind);
        let variable = self.builder.variable(pointer, None, class, initial);
        self.builder.module_mut().entry_points[0].operands.push(Operand::IdRef(variable));
        variable
    }

    fn constant(&mut self, value: u32) -> u32 {
        self.builder.constant_bit32(self.uint, value)
    }

    fn emit_with(&mut self, op: Op, kind: u32, operands: Vec<Operand>) -> u32 {
        let result = self.builder.id();
        self.code.push(Instruction::new(op, Some(kind), Some(result), operands));
        result
    }

    fn emit(&mut self, op: Op, kind: u32, ids: &[u32]) -> u32 {
        self.emit_with(op, kind, ids.iter().copied().map(Operand::IdRef).collect())
    }

    fn component(&mut self, vector: u32, index: u32) -> u32 {
        self.emit_with(Op::CompositeExtract, self.uint, vec![Operand::IdRef(vector), Operand::LiteralBit32(index)])
    }

    fn multiply_add(&mut self, a: u32, b: u32, c: u32) -> u32 {
        let product = self.emit(Op::IMul, self.uint, &[a, b]);
        self.emit(Op::IAdd, self.uint, &[product, c])
    }

    /// A built-in may be declared only once, so this takes the shader's own if it has one.
    fn read_built_in(&mut self, built_in: BuiltIn, kind: u32) -> u32 {
        let is_it = |it: &&Instruction| it.operands.get(2) == Some(&Operand::BuiltIn(built_in));
        let known = self.builder.module_ref().annotations.iter().find(is_it).map(|it| it.operands[0].unwrap_id_ref());
        let variable = known.unwrap_or_else(|| {
            let variable = self.variable(StorageClass::Input, kind, None);
            self.builder.decorate(variable, Decoration::BuiltIn, [Operand::BuiltIn(built_in)]);
            variable
        });
        self.emit(Op::Load, kind, &[variable])
    }

    fn pay(&mut self, cost: Cost, once_for_subgroup: bool) {
        if cost == Cost::ZERO {
            return;
        }
        let parts = cost.to_array().map(|part| self.constant(part));
        let mut cost = self.builder.constant_composite(self.uvec4, parts);
        if once_for_subgroup {
            let (boolean, subgroup) = (self.builder.type_bool(), self.constant(Scope::Subgroup as u32));
            let (pays, nothing) =
                (self.emit(Op::GroupNonUniformElect, boolean, &[subgroup]), self.builder.constant_null(self.uvec4));
            cost = self.emit(Op::Select, self.uvec4, &[pays, cost, nothing]);
        }
        let before = self.emit(Op::Load, self.uvec4, &[self.spent]);
        let after = self.emit(Op::IAdd, self.uvec4, &[before, cost]);
        self.code.push(Instruction::new(Op::Store, None, None, [self.spent, after].map(Operand::IdRef).into()));
    }

    fn atomic(&mut self, op: Op, counter: u32, part: u32, value: u32) -> u32 {
        let [zero, four, part, device] = [0, 4, part, Scope::Device as u32].map(|value| self.constant(value));
        let word = self.multiply_add(counter, four, part);
        let pointer = self.builder.type_pointer(None, StorageClass::StorageBuffer, self.uint);
        let place = self.emit(Op::AccessChain, pointer, &[self.counters, zero, word]);
        self.emit(op, self.uint, &[place, device, zero, value])
    }

    fn store(&mut self, op: Op, counter: u32, cost: u32) {
        for part in 0..4 {
            let value = self.component(cost, part);
            self.atomic(op, counter, part, value);
        }
    }

    fn store_for_warp(&mut self, workgroup_lanes: u32) {
        self.builder.capability(Capability::GroupNonUniformArithmetic);
        let uvec3 = self.builder.type_vector(self.uint, 3);
        let [group, groups] = [BuiltIn::WorkgroupId, BuiltIn::NumWorkgroups].map(|it| self.read_built_in(it, uvec3));
        let mut index = self.component(group, 2);
        for axis in [1, 0] {
            let (along, count) = (self.component(group, axis), self.component(groups, axis));
            index = self.multiply_add(index, count, along);
        }
        let [lanes, warps, subgroup] =
            [WARP_LANES, workgroup_lanes.div_ceil(WARP_LANES), Scope::Subgroup as u32].map(|it| self.constant(it));
        let lane = self.read_built_in(BuiltIn::LocalInvocationIndex, self.uint);
        let warp = self.emit(Op::UDiv, self.uint, &[lane, lanes]);
        let counter = self.multiply_add(index, warps, warp);

        let own = self.emit(Op::Load, self.uvec4, &[self.spent]);
        let reduce = Operand::GroupOperation(GroupOperation::Reduce);
        let operands = vec![Operand::IdScope(subgroup), reduce, Operand::IdRef(own)];
        let together = self.emit_with(Op::GroupNonUniformIAdd, self.uvec4, operands);
        self.store(Op::AtomicUMax, counter, together);
    }

    /// A stage's first counter holds its invocations. They take turns at the others, so that none overflows.
    fn store_for_stage(&mut self, stage: u32) {
        let first = stage * COUNTERS_PER_STAGE;
        let [one, first, second, others] = [1, first, first + 1, COUNTERS_PER_STAGE - 1].map(|it| self.constant(it));
        let invocation = self.atomic(Op::AtomicIAdd, first, 0, one);
        let turn = self.emit(Op::UMod, self.uint, &[invocation, others]);
        let (counter, own) = (self.multiply_add(turn, one, second), self.emit(Op::Load, self.uvec4, &[self.spent]));
        self.store(Op::AtomicIAdd, counter, own);
    }
}
