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
