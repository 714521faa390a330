//! The JSON Schema of problem files, made from the keys that each solver declares.

use serde_json::{Map, Value, json};

use crate::input::keys::{self, Key, Type};
use crate::solvers;

/// The schema, in draft 7, which the TOML extensions of editors read.
pub fn problem_files() -> Value {
    let by_solver = solvers::ALL.iter().map(|solver| {
        json!({
            "if": { "properties": { "solver": { "const": solver.name } }, "required": ["solver"] },
            "then": table(&[keys::COMMON, solver.keys]),
        })
    });
    let number = json!({ "type": "number" });
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A problem file of scatter",
        "type": "object",
        "required": ["solver"],
        "properties": { "solver": { "enum": solvers::names().collect::<Vec<_>>() } },
        "allOf": by_solver.collect::<Vec<_>>(),
        "definitions": {
            "sweep": { "anyOf": [number, { "type": "array", "items": number }, table(&[keys::RANGE])] },
        },
    })
}

fn table(groups: &[&[Key]]) -> Value {
    let properties: Map<String, Value> = keys::flatten(groups)
        .map(|key| {
            (key.name.into(), json!({ "description": key.meaning, "allOf": [of(&key.kind)] }))
        })
        .collect();
    json!({ "type": "object", "properties": properties, "additionalProperties": false })
}

fn of(kind: &Type) -> Value {
    let list = |items: Value| json!({ "type": "array", "items": items });
    match kind {
        Type::Number => json!({ "type": "number" }),
        Type::Integer => json!({ "type": "integer" }),
        Type::Boolean => json!({ "type": "boolean" }),
        Type::Text => json!({ "type": "string" }),
        Type::Complex => json!({ "anyOf": [of(&Type::Number), of(&Type::Vector(2))] }),
        Type::Sweep => json!({ "$ref": "#/definitions/sweep" }),
        Type::Choice(names) => json!({ "enum": names }),
        Type::Vector(n) => {
            json!({ "type": "array", "items": of(&Type::Number), "minItems": n, "maxItems": n })
        }
        Type::List(item) => list(of(item)),
        Type::Either(one, other) => json!({ "anyOf": [of(one), of(other)] }),
        Type::Table(groups) => table(groups),
        Type::Tables(groups) => json!({ "anyOf": [list(table(groups)), table(groups)] }),
    }
}
