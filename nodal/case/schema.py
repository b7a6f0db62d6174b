"""The JSON Schema of a case file, which gives editors completion and checking."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from nodal.case.case import Case
from nodal.catalogue.fabric import fabric
from nodal_common.records import LARGEST, SMALLEST

DRAFT = "http://json-schema.org/draft-07/schema#"
Schema = dict[str, Any]


class _ForToml(GenerateJsonSchema):
    """TOML has no null, and its editors know draft 7."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def nullable_schema(self, schema: Any) -> Schema:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> Schema:
        found = super().default_schema(schema)
        if found.get("default") in (None, {}, [], "") or "$ref" in found:
            found.pop("default", None)
        return found

    def tuple_schema(self, schema: Any) -> Schema:
        found = super().tuple_schema(schema)
        if "prefixItems" in found:  # The items of each of our tuples are alike.
            found["items"] = found.pop("prefixItems")[0]
        return found

    def tagged_union_schema(self, schema: Any) -> Schema:
        return {"oneOf": super().tagged_union_schema(schema)["oneOf"]}

    def sort(self, value: Schema, parent_key: str | None = None) -> Schema:
        return value


def schema() -> Schema:
    found = Case.model_json_schema(ref_template="#/definitions/{model}", schema_generator=_ForToml)
    records = found["definitions"] = found.pop("$defs")
    records["Wall"]["properties"]["construction"]["examples"] = list(fabric().construction)
    records["Layer"]["properties"]["material"]["examples"] = list(fabric().material)
    return {"$schema": DRAFT} | _with_plain_bounds(found)


def schema_text() -> str:
    return json.dumps(schema(), indent=1) + "\n"


def _with_plain_bounds(node: Any) -> Any:
    """Without the bounds that only keep the arithmetic finite."""
    if isinstance(node, list):
        return [_with_plain_bounds(item) for item in node]
    if not isinstance(node, dict):
        return node
    plain = {
        name: _with_plain_bounds(value)
        for name, value in node.items()
        if value not in (LARGEST, -LARGEST)
    }
    if plain.get("minimum") == SMALLEST:
        del plain["minimum"]
        plain["exclusiveMinimum"] = 0
    return plain
