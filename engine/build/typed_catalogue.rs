//! Turns jj's `catalogue.toml`, whose signatures have types, into a table of functions and methods.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::Deserialize;

#[derive(Deserialize)]
struct Entry {
    /// Such as `width: Integer, fill?: Template`. A name that ends in `=` can be a keyword; `*` takes the rest.
    #[serde(default)]
    parameters: String,
    returns: String,
    /// The Rust function. By default it has the entry's name, in the module named after its type.
    function: Option<String>,
    /// Whether that function takes the evaluation's state first.
    #[serde(default)]
    state: bool,
    /// For what jj has dropped, what to write instead.
    dropped: Option<String>,
}

pub fn generate(text: &str) -> String {
    let catalogue: BTreeMap<String, BTreeMap<String, Entry>> = toml::from_str(text).expect("a valid catalogue");
    let mut rows = String::new();
    for (owner, entries) in &catalogue {
        for (name, entry) in entries {
            writeln!(rows, "{},", method(owner, name, entry)).unwrap();
        }
    }
    format!("&[\n{rows}]")
}

fn method(owner: &str, name: &str, entry: &Entry) -> String {
    let parameters: Vec<_> = entry.parameters.split(", ").filter_map(|part| part.split_once(": ")).collect();
    let function = entry.function.clone().unwrap_or_else(|| format!("{}::{name}", snake_case(owner)));
    let writes = entry.returns == "Template";
    let mut arguments = Vec::new();
    arguments.extend(entry.state.then(|| "call.state".to_owned()));
    arguments.extend(writes.then(|| "out".to_owned()));
    arguments.extend((owner != "function").then(|| "call.receiver()?".to_owned()));
    arguments.extend((0..parameters.len()).map(|position| format!("call.get({position})?")));
    let arguments = arguments.join(", ");
    let run = match function.as_str() {
        "special" => "Run::Special".to_owned(),
        _ if writes => format!("Run::Write(|call, out| {function}({arguments}))"),
        _ => format!("Run::Value(|call| {function}({arguments}).into_outcome())"),
    };
    let parameters = parameters.iter().map(|(name, kind)| {
        let (optional, is_keyword, takes_rest) = (name.contains('?'), name.ends_with('='), name.starts_with('*'));
        let (name, kind) = (name.trim_matches(['*', '?', '=']), parameter_kind(kind));
        format!("Parameter {{ name: {name:?}, kind: {kind}, optional: {optional}, is_keyword: {is_keyword}, takes_rest: {takes_rest} }},")
    });
    format!(
        "Method {{ owner: {owner:?}, name: {name:?}, parameters: &[{}], returns: {}, dropped: {:?}, run: {run} }}",
        parameters.collect::<String>(),
        type_of(&entry.returns),
        entry.dropped,
    )
}

fn parameter_kind(kind: &str) -> String {
    match kind.strip_prefix('|').and_then(|lambda| lambda.split_once("| ")) {
        Some((parameter, result)) => format!("Wanted::Lambda({}, &{})", type_of(parameter), parameter_kind(result)),
        None => format!("Wanted::{kind}"),
    }
}

fn type_of(name: &str) -> String {
    match name.strip_suffix('>').and_then(|name| name.split_once('<')) {
        Some((shape, base)) => format!("Type {{ base: Base::{base}, shape: Shape::{shape} }}"),
        None => format!("Type::of(Base::{name})"),
    }
}

fn snake_case(name: &str) -> String {
    let words =
        name.chars().flat_map(|c| c.is_ascii_uppercase().then_some('_').into_iter().chain([c.to_ascii_lowercase()]));
    words.collect::<String>().trim_start_matches('_').to_owned()
}
