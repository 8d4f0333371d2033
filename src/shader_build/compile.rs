//! GLSL to SPIR-V. Part of the build script, not of the library.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use shaderc::{CompileOptions, Compiler, EnvVersion, OptimizationLevel, ResolvedInclude, ShaderKind, TargetEnv};

use crate::Result;

/// The stage that a file's extension stands for, as shaderc and Vulkan name it.
pub fn stage(path: &Path) -> Option<(ShaderKind, &'static str)> {
    Some(match path.extension()?.to_str()? {
        "vert" => (ShaderKind::Vertex, "VERTEX"),
        "tesc" => (ShaderKind::TessControl, "TESSELLATION_CONTROL"),
        "tese" => (ShaderKind::TessEvaluation, "TESSELLATION_EVALUATION"),
        "frag" => (ShaderKind::Fragment, "FRAGMENT"),
        "comp" => (ShaderKind::Compute, "COMPUTE"),
        _ => return None,
    })
}

/// Every entry point, as `folder/file.stage`, sorted.
pub fn shader_names() -> Result<Vec<String>> {
    let mut names = Vec::new();
    for folder in fs::read_dir("glsl")? {
        let folder = folder?;
        if !folder.file_type()?.is_dir() {
            continue;
        }
        for file in fs::read_dir(folder.path())? {
            let file = file?;
            if stage(&file.path()).is_some() {
                names.push(format!("{}/{}", folder.file_name().display(), file.file_name().display()));
            }
        }
    }
    names.sort();
    Ok(names)
}

/// Compiles one shader, or reuses the result in `cache` when neither it nor its includes have changed.
pub fn to_spirv(name: &str, cache: &Path, optimise: bool) -> Result<Vec<u8>> {
    let path = format!("glsl/{name}");
    let source = fs::read_to_string(&path)?;
    let compiler = Compiler::new()?;
    let mut options = CompileOptions::new()?;
    // SPIR-V 1.5: 1.6 would need device features that buy nothing here.
    options.set_target_env(TargetEnv::Vulkan, EnvVersion::Vulkan1_2 as u32);
    options.set_optimization_level(if optimise { OptimizationLevel::Performance } else { OptimizationLevel::Zero });
    options.set_generate_debug_info(); // Reflection needs the names.
    options.set_auto_bind_uniforms(true);
    options.set_warnings_as_errors();
    options.set_include_callback(|included, _, _, _| {
        let resolved_name = format!("glsl/{included}");
        let content = fs::read_to_string(&resolved_name).map_err(|error| format!("{resolved_name}: {error}"))?;
        Ok(ResolvedInclude { resolved_name, content })
    });

    let mut hasher = DefaultHasher::new();
    (compiler.preprocess(&source, &path, "main", Some(&options))?.as_text(), optimise).hash(&mut hasher);
    let key = hasher.finish().to_le_bytes();
    let cached = cache.join(name.replace('/', "-"));
    if let Some(spirv) = fs::read(&cached).unwrap_or_default().strip_suffix(&key) {
        return Ok(spirv.to_vec());
    }

    let kind = stage(Path::new(name)).ok_or("unknown stage")?.0;
    let spirv = compiler.compile_into_spirv(&source, kind, &path, "main", Some(&options))?.as_binary_u8().to_vec();
    fs::write(cached, [&spirv[..], &key].concat())?;
    Ok(spirv)
}
