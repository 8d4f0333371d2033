//! What one run of a SPIR-V basic block asks of a Pascal multiprocessor.
//!
//! Rates are those of compute capability 6.1 in NVIDIA's CUDA C++ Programming Guide, "Arithmetic Instructions". The
//! lengths of the library's functions are our own count of their usual expansions.

use std::collections::HashMap;

use glam::UVec4;
use rspirv::dr::{Block, Instruction, Module, Operand};
use rspirv::spirv::{Dim, GlslStd450Op as Function, Op, StorageClass};

/// Issue slots; operations of the quarter-rate unit, which has the transcendentals, conversions and rounding; bilinear
/// samples; and reads that must be waited for one after another.
pub type Cost = UVec4;

const SLOT: Cost = Cost::X;
const SPECIAL: Cost = Cost::new(1, 1, 0, 0);
/// With the moves that gather its coordinates.
const SAMPLE: Cost = Cost::new(2, 0, 1, 0);

pub struct Costs<'a> {
    definitions: HashMap<u32, &'a Instruction>,
    /// The instructions that read each value.
    readers: HashMap<u32, Vec<Op>>,
}

fn ids(instruction: &Instruction) -> impl Iterator<Item = u32> {
    instruction.operands.iter().filter_map(Operand::id_ref_any)
}

impl<'a> Costs<'a> {
    pub fn new(module: &'a Module) -> Self {
        let mut readers: HashMap<u32, Vec<Op>> = HashMap::new();
        for instruction in module.functions.iter().flat_map(|function| function.all_inst_iter()) {
            ids(instruction).for_each(|id| readers.entry(id).or_default().push(instruction.class.opcode));
        }
        Self { definitions: module.all_inst_iter().filter_map(|it| Some((it.result_id?, it))).collect(), readers }
    }

    pub fn of_block(&self, block: &Block) -> Cost {
        // Reads overlap, unless one needs the result of another.
        let mut reads_before: HashMap<u32, u32> = HashMap::new();
        let mut sum = Cost::ZERO;
        for instruction in &block.instructions {
            let cost = self.of(instruction);
            let before = ids(instruction).filter_map(|id| reads_before.get(&id).copied()).max().unwrap_or(0);
            reads_before.extend(instruction.result_id.map(|id| (id, before + u32::from(cost.z > 0))));
            sum += cost;
        }
        sum.with_w(reads_before.into_values().max().unwrap_or(0))
    }

    fn operand(&self, instruction: &Instruction, index: usize) -> &'a Instruction {
        self.definitions[&instruction.operands[index].unwrap_id_ref()]
    }

    fn type_of(&self, value: &Instruction) -> Option<&'a Instruction> {
        value.result_type.map(|id| self.definitions[&id])
    }

    fn components(&self, value: &Instruction) -> u32 {
        let mut count = 1;
        let mut kind = self.type_of(value);
        while let Some(outer) = kind.filter(|it| matches!(it.class.opcode, Op::TypeVector | Op::TypeMatrix)) {
            count *= outer.operands[1].unwrap_literal_bit32();
            kind = Some(self.operand(outer, 0));
        }
        count
    }

    fn is_constant(&self, instruction: &Instruction, index: usize) -> bool {
        matches!(self.operand(instruction, index).class.opcode, Op::Constant | Op::ConstantComposite)
    }

    fn of(&self, instruction: &Instruction) -> Cost {
        use Op::*;
        let each = self.components(instruction);
        let of_operand = |index: usize| self.components(self.operand(instruction, index));
        let is_fused = || {
            let readers = instruction.result_id.and_then(|id| self.readers.get(&id));
            readers.is_some_and(|readers| matches!(readers[..], [FAdd | FSub]))
        };
        match instruction.class.opcode {
            FMul | VectorTimesScalar if is_fused() => Cost::ZERO,
            FAdd | FSub | FMul | VectorTimesScalar | MatrixTimesScalar | IAdd | ISub | SNegate | Select
            | BitwiseAnd | BitwiseOr | BitwiseXor | Not | LogicalAnd | LogicalOr => SLOT * each,
            FDiv if self.is_constant(instruction, 1) => SLOT * each,
            FDiv => (SLOT + SPECIAL) * each,
            FMod | FRem => 2 * (SLOT + SPECIAL) * each,
            ConvertFToS | ConvertFToU | ConvertSToF | ConvertUToF | QuantizeToF16 => SPECIAL * each,
            // Pascal multiplies 16 bits at a time.
            IMul => 3 * SLOT * each,
            SDiv | UDiv | SMod | UMod | SRem if self.is_constant(instruction, 1) => 6 * SLOT * each,
            SDiv | UDiv | SMod | UMod | SRem => (18 * SLOT + 3 * SPECIAL) * each,
            // Half rate.
            ShiftLeftLogical | ShiftRightLogical | ShiftRightArithmetic | IEqual | INotEqual | SLessThan
            | ULessThan | SLessThanEqual | ULessThanEqual | SGreaterThan | UGreaterThan | SGreaterThanEqual
            | UGreaterThanEqual | FOrdEqual | FOrdNotEqual | FUnordNotEqual | FOrdLessThan | FOrdLessThanEqual
            | FOrdGreaterThan | FOrdGreaterThanEqual | BranchConditional | Switch => 2 * SLOT * each,
            Dot | MatrixTimesVector | VectorExtractDynamic => SLOT * of_operand(0),
            VectorTimesMatrix => SLOT * of_operand(1),
            MatrixTimesMatrix => SLOT * each * each.isqrt(),
            ExtInst => self.of_function(instruction),
            ImageSampleImplicitLod | ImageSampleExplicitLod => SAMPLE * self.bilinear_samples(instruction),
            ImageFetch | ImageGather | ImageRead | ImageWrite | AtomicIAdd | AtomicUMax | AtomicUMin => SAMPLE,
            Load | Store => self.of_memory(instruction),
            // Moves, negations and the like fold into their neighbours.
            _ => Cost::ZERO,
        }
    }

    fn of_function(&self, call: &Instruction) -> Cost {
        use Function::*;
        let (each, first) = (self.components(call), self.components(self.operand(call, 2)));
        match Function::from_u32(call.operands[1].unwrap_literal_ext_inst_integer()) {
            Some(FAbs) => Cost::ZERO,
            // Most are saturations, which are free.
            Some(FClamp) if self.is_constant(call, 3) && self.is_constant(call, 4) => SLOT * each,
            Some(Fma | SAbs) => SLOT * each,
            Some(FClamp | SClamp | UClamp | FSign) => 4 * SLOT * each,
            Some(Floor | Ceil | Round | RoundEven | Trunc | InverseSqrt | Exp2 | Log2 | Sqrt) => SPECIAL * each,
            Some(Fract | Exp | Log | Sin | Cos | PackHalf2x16 | UnpackHalf2x16) => (SLOT + SPECIAL) * each,
            Some(Pow) => (SLOT + 2 * SPECIAL) * each,
            Some(Tan | Asin | Acos | Atan | Atan2) => (16 * SLOT + SPECIAL) * each,
            Some(SmoothStep) if self.is_constant(call, 2) && self.is_constant(call, 3) => 4 * SLOT * each,
            Some(SmoothStep) => (6 * SLOT + SPECIAL) * each,
            Some(Length) => SLOT * first + SPECIAL,
            Some(Normalize | Distance | Reflect) => 2 * SLOT * first + SPECIAL,
            _ => 2 * SLOT * each,
        }
    }

    /// A volume takes two, and so does a blend of mip levels.
    fn bilinear_samples(&self, sample: &Instruction) -> u32 {
        let image = self.type_of(self.operand(sample, 0)).map(|sampled| self.operand(sampled, 0));
        let is_volume = image.is_some_and(|image| image.operands[1] == Operand::Dim(Dim::Dim3D));
        let has_one_level = sample.operands.len() > 3 && self.is_constant(sample, 3);
        (1 + u32::from(is_volume)) * (2 - u32::from(has_one_level))
    }

    fn of_memory(&self, access: &Instruction) -> Cost {
        let pointer = self.operand(access, 0);
        let is_indexed = pointer.class.opcode == Op::AccessChain
            && !(1..pointer.operands.len()).all(|index| self.is_constant(pointer, index));
        match self.type_of(pointer).map(|kind| kind.operands[0].unwrap_storage_class()) {
            Some(StorageClass::StorageBuffer) if is_indexed => SAMPLE,
            Some(StorageClass::Uniform) if is_indexed => 2 * SLOT,
            // Quarter rate.
            Some(StorageClass::Workgroup) => 4 * SLOT,
            // A constant at a fixed place is an operand.
            _ => Cost::ZERO,
        }
    }
}
