//! Packs other crates' tables, which as they come would take several times the room in the wasm.

use unicode_categories::UnicodeCategories;

/// HTML's named characters as `&name;text`, sorted, each ended by a NUL.
pub fn entities() -> String {
    let mut entities: Vec<_> = entities::ENTITIES.iter().filter(|entity| entity.entity.ends_with(';')).collect();
    entities.sort_by_key(|entity| entity.entity);
    entities.iter().map(|entity| format!("{}{}\0", entity.entity, entity.characters)).collect()
}

/// An array of the characters at which runs of letters, numbers and `_` start and end.
pub fn word_edges() -> String {
    let mut edges = Vec::new();
    for character in char::MIN..=char::MAX {
        let is_part =
            character == '_' || (character.is_alphanumeric() && (character.is_letter() || character.is_number()));
        if is_part != (edges.len() % 2 == 1) {
            edges.push(character);
        }
    }
    format!("{edges:?}")
}
