//! Scenes and flights as TOML that reads back to the same thing.

use toml::{Table, Value};

use super::check::{describe, show};
use super::keys::{self, Key, Kind};
use super::{FORMAT, Scene};

impl Scene {
    /// The whole scene as commented TOML.
    pub fn to_toml(&self) -> String {
        let mut text = format!(
            "# A Karman scene. A spectrum is one number, three for 680, 550 and 440 nm, or [nm, value] pairs.\n\
             format = {FORMAT}\n"
        );
        write_table(&mut text, &self.to_table(), &[keys::BODY, keys::SYSTEM], "", true);
        text
    }
}

/// `path` is empty or ends in a dot. Only the first of several like tables is `commented`.
pub(super) fn write_table(text: &mut String, table: &Table, groups: &[&[Key]], path: &str, commented: bool) {
    let is_section = |key: &&Key| matches!(key.kind, Kind::Table(_) | Kind::Named(..) | Kind::List(..));
    let keys = || groups.iter().copied().flatten();
    for key in keys().filter(|key| !is_section(key)) {
        let Some(value) = table.get(key.name).map(show).or(key.auto.then(|| "\"auto\"".into())) else { continue };
        if commented {
            *text += &format!("# {} Must be {}.\n", key.help, describe(key.kind));
        }
        *text += &format!("{} = {value}\n", key.name);
    }
    for key in keys().filter(is_section) {
        let here = format!("{path}{}", key.name);
        let mut section = |header: String, path: &str, value: &Value, groups: &[&[Key]], commented: bool| {
            *text += &if commented { format!("\n# {}\n{header}\n", key.help) } else { format!("\n{header}\n") };
            write_table(text, value.as_table().unwrap_or(&Table::new()), groups, &format!("{path}."), commented);
        };
        match (key.kind, table.get(key.name)) {
            (Kind::Table(keys), Some(value)) => section(format!("[{here}]"), &here, value, &[keys], commented),
            (Kind::Named(groups, _), Some(Value::Table(named))) => {
                for (index, (name, value)) in named.iter().enumerate() {
                    let is_bare =
                        !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric() || "-_".contains(it));
                    let path = format!("{here}.{}", if is_bare { name.clone() } else { quoted(name) });
                    section(format!("[{path}]"), &path, value, groups, commented && index == 0 && key.name != "bodies");
                }
            }
            (Kind::List(groups, _), Some(Value::Array(items))) => {
                for (index, item) in items.iter().enumerate() {
                    section(format!("[[{here}]]"), &here, item, groups, commented && index == 0);
                }
            }
            _ => {}
        }
    }
}

/// JSON's escapes are TOML's too, and never span lines, which a key may not.
fn quoted(name: &str) -> String {
    serde_json::Value::from(name).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn document(text: &mut String, groups: &[&[Key]], heading: &str, path: &str) {
        *text += &format!("\n## {heading}\n\n| Key | Value | Meaning |\n| --- | --- | --- |\n");
        let keys = || groups.iter().copied().flatten();
        for key in keys() {
            *text += &format!(
                "| `{}` | {}{} | {} |\n",
                key.name,
                describe(key.kind),
                if key.auto { ", or auto" } else { "" },
                key.help
            );
        }
        // Bodies, maps and keyframes repeat keys that stand elsewhere.
        for key in keys().filter(|key| key.name != "bodies" && (path != "maps." || key.name == "elevation")) {
            let here = format!("{path}{}", if path == "maps." { "NAME" } else { key.name });
            match key.kind {
                Kind::Table(keys) => document(text, &[keys], &format!("`[{here}]`"), &format!("{here}.")),
                Kind::Named(groups, _) => document(text, groups, &format!("`[{here}.NAME]`"), &here),
                Kind::List(groups, _) => document(text, &groups[..1], &format!("`[[{here}]]`"), &here),
                _ => {}
            }
        }
    }

    #[test]
    fn the_manual_lists_every_key() {
        let mut text = "# Scene keys\n\nMade from `src/scene/keys.rs` by `UPDATE_DOCS=1 cargo test --lib the_manual`. \
            `karman scene NAME` prints the values.\n"
            .to_owned();
        document(&mut text, keys::SCENE_FILE, "Top level", "");
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, &text).unwrap();
        }
        assert!(crate::scene::files::read_text(path.as_ref()).unwrap() == text, "docs/keys.md is out of date");
    }
}
