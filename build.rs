//! Compiles `glsl/` to SPIR-V, and writes the Rust that describes each shader and each struct that it reads.

#[path = "src/shader_build/compile.rs"]
mod compile;
#[path = "src/shader_build/reflect.rs"]
mod reflect;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs, process};

use rspirv::binary::Assemble;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() {
    println!("cargo::rerun-if-changed=glsl");
    if let Err(error) = generate() {
        eprintln!("{error}");
        process::exit(1);
    }
}

fn generate() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let keep_source = env::var_os("CARGO_FEATURE_SHADER_SOURCE").is_some();
    let mut rust = String::new();
    let mut compute_shaders = String::new();
    let mut binding_numbers = Vec::new();
    let mut structs = BTreeMap::new();

    for name in compile::shader_names()? {
        let mut module = rspirv::dr::load_bytes(compile::to_spirv(&name, &out, !keep_source)?)
            .map_err(|error| format!("glsl/{name}: {error}"))?;
        let test_only = name.starts_with("probes/");
        let gate = if test_only { "#[cfg(test)]\n" } else { "" };

        for (struct_name, code) in reflect::structs(&module, gate)? {
            let known: &mut (&str, String) = structs.entry(struct_name.clone()).or_insert((gate, code.clone()));
            if known.1.replace(known.0, "") != code.replace(gate, "") {
                return Err(format!("glsl/{name}: another shader gives `{struct_name}` a different layout").into());
            }
            if !test_only {
                *known = (gate, code);
            }
        }

        let bindings = reflect::number_bindings(&mut module, &mut binding_numbers);
        let workgroup = reflect::workgroup_size(&module);
        if !keep_source {
            reflect::strip_source(&mut module);
        }
        let constant = name.replace(['/', '.'], "_").to_uppercase();
        write_spirv(&module, &out.join(format!("{constant}.spv")))?;
        reflect::store_uniforms(&mut module);
        write_spirv(&module, &out.join(format!("{constant}.stored.spv")))?;
        let stage = compile::stage(Path::new(&name)).ok_or("unknown stage")?.1;
        rust += &format!(
            "{gate}pub static {constant}: Shader = Shader {{ name: {name:?}, stage: Stage::{stage}, \
             spirv: include_bytes!(\"{constant}.spv\"), \
             spirv_without_uniforms: include_bytes!(\"{constant}.stored.spv\"), \
             bindings: &[{bindings}], workgroup: {workgroup:?} }};\n"
        );
        if stage == "COMPUTE" && !test_only {
            compute_shaders += &format!("&{constant}, ");
        }
    }

    rust += &format!("pub static COMPUTE_SHADERS: &[&Shader] = &[{compute_shaders}];\n");
    rust.extend(structs.into_values().map(|(_, code)| code));
    Ok(fs::write(out.join("shaders.rs"), rust)?)
}

fn write_spirv(module: &rspirv::dr::Module, path: &Path) -> Result<()> {
    Ok(fs::write(path, module.assemble().into_iter().flat_map(u32::to_le_bytes).collect::<Vec<u8>>())?)
}
