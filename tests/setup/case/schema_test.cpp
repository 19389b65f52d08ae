#include <gmock/gmock.h>

#include <algorithm>
#include <map>

#include "setup/case/document.hpp"
#include "setup/case/helpers.hpp"
#include "setup/case/keys.hpp"
#include "setup/case/units.hpp"
#include "setup/case/write.hpp"

namespace rarefy::case_tests {
namespace {

using input::Node;
namespace keys = input::keys;
namespace words = input::words;

const std::map<std::string, input::Words> key_lists = {{"gas", keys::gas},
                                                       {"rotation", keys::rotation},
                                                       {"mixture", keys::mixture},
                                                       {"pair", keys::pair},
                                                       {"domain", keys::domain},
                                                       {"axis", keys::axis},
                                                       {"solid", keys::solid},
                                                       {"circle", keys::circle},
                                                       {"meshing", keys::meshing},
                                                       {"upstream", keys::upstream},
                                                       {"stream", keys::stream},
                                                       {"region", keys::region},
                                                       {"faces", keys::faces},
                                                       {"wall", keys::wall},
                                                       {"patch", keys::patch},
                                                       {"profile", keys::profile},
                                                       {"oscillation", keys::oscillation},
                                                       {"shock", keys::shock},
                                                       {"duct", keys::duct},
                                                       {"section", keys::section},
                                                       {"duct_wall", keys::duct_wall},
                                                       {"solve", keys::solve},
                                                       {"collision", keys::collision},
                                                       {"velocity_grid", keys::velocity_grid},
                                                       {"output", keys::output},
                                                       {"", keys::top}};

const std::map<std::string, input::Words> word_lists = {
    {"units", words::units},         {"gas_model", words::gas_model},
    {"geometry", words::geometry},   {"spacing", words::spacing},
    {"boundary", words::boundary},   {"wall_model", words::wall_model},
    {"method", words::method},       {"operator", words::collision_operator},
    {"precision", words::precision}, {"transform", words::transform},
    {"symmetry", words::symmetry},   {"splitting", words::splitting},
    {"boxes", words::boxes},         {"accuracy", words::accuracy}};

const Node& member(const Node& map, const std::string& key) {
  const Node* found = map.find(key);
  if (found == nullptr) throw std::out_of_range("the schema lacks " + key);
  return *found;
}

/// JSON is YAML, so our own parser reads it.
const Node& schema_part(const std::string& name) {
  static const Node schema =
      input::parse_document(file_text(RAREFY_SOURCE_DIR "/docs/case.schema.json"), "schema");
  return name.empty() ? schema : member(member(schema, "definitions"), name);
}

std::optional<double> plain_number(const Node& node) {
  const auto number = input::parse_quantity(node.text, input::Quantity::number);
  return number.error.empty() ? std::optional(number.value) : std::nullopt;
}

bool has_type(const Node& value, const std::string& type) {
  const std::optional<double> number = plain_number(value);
  if (type == "object") return value.kind == Node::Kind::map;
  if (type == "array") return value.kind == Node::Kind::list;
  if (type == "number") return number.has_value();
  if (type == "integer") return number && *number == static_cast<long>(*number);
  if (type == "boolean") return value.text == "true" || value.text == "false";
  if (type == "string") return value.kind == Node::Kind::scalar && !number;
  return value.kind == Node::Kind::empty;
}

bool within_limit(const Node& value, const Node& rule) {
  const double limit = plain_number(rule).value_or(0);
  const double number = plain_number(value).value_or(0);
  const auto size = static_cast<double>(value.children.size());
  if (rule.key == "minimum") return number >= limit;
  if (rule.key == "maximum") return number <= limit;
  if (rule.key == "exclusiveMinimum") return number > limit;
  if (rule.key == "exclusiveMaximum") return number < limit;
  if (rule.key == "minItems" || rule.key == "minProperties") return size >= limit;
  return (rule.key != "maxItems" && rule.key != "maxProperties") || size <= limit;
}

/// The part of JSON Schema that ours uses, in which an object has fixed keys or species' names.
bool conforms(const Node& value, const Node& schema) {
  return std::ranges::all_of(schema.children, [&value](const Node& rule) {
    if (rule.key == "$ref")
      return conforms(value, schema_part(rule.text.substr(rule.text.rfind('/') + 1)));
    if (rule.key == "type") return has_type(value, rule.text);
    if (rule.key == "enum") return std::ranges::count(rule.children, value.text, &Node::text) > 0;
    if (rule.key == "pattern") return testing::Value(value.text, testing::ContainsRegex(rule.text));
    if (rule.key == "anyOf") {
      return std::ranges::any_of(rule.children,
                                 [&](const Node& one) { return conforms(value, one); });
    }
    if (rule.key == "required") {
      return std::ranges::all_of(rule.children,
                                 [&](const Node& key) { return value.find(key.text) != nullptr; });
    }
    if (rule.key == "propertyNames") {
      return std::ranges::all_of(
          value.children, [&](const Node& child) { return conforms({.text = child.key}, rule); });
    }
    const bool for_each =
        rule.key == "items" || (rule.key == "additionalProperties" && rule.kind == Node::Kind::map);
    if (!for_each && rule.key != "properties") return within_limit(value, rule);
    return std::ranges::all_of(value.children, [&](const Node& child) {
      const Node* own = for_each ? &rule : rule.find(child.key);
      return own != nullptr && conforms(child, *own);
    });
  });
}

bool passes_schema(const std::string& text, const Overrides& overrides = {}) {
  Node document = input::parse_document(text, "case");
  for (const std::string& assignment : overrides) input::apply_override(document, assignment, 1);
  return conforms(document, schema_part(""));
}

TEST(Schema, HasExactlyTheParsersKeysAndWords) {
  for (const auto& [name, expected] : key_lists) {
    std::vector<std::string_view> found;
    for (const Node& key : member(schema_part(name), "properties").children)
      found.emplace_back(key.key);
    EXPECT_THAT(found, testing::UnorderedElementsAreArray(expected.begin(), expected.end()))
        << name;
    EXPECT_EQ(member(schema_part(name), "additionalProperties").text, "false");
  }
  for (const auto& [name, expected] : word_lists) {
    std::vector<std::string_view> found;
    for (const Node& word : member(schema_part(name), "enum").children)
      found.emplace_back(word.text);
    EXPECT_THAT(found, testing::ElementsAreArray(expected.begin(), expected.end())) << name;
  }
}

TEST(Schema, AcceptsEveryShippedAndWrittenCase) {
  std::vector<std::string> texts;
  for (const std::string& text : {device, blend, pump})
    texts.insert(texts.end(), {text, to_yaml(parsed(text))});
  for (const auto& folder : std::filesystem::directory_iterator(RAREFY_SOURCE_DIR "/cases")) {
    if (!folder.is_directory()) continue;
    texts.insert(texts.end(), {file_text(folder.path() / "case.yaml"), to_yaml(read_case(folder))});
  }
  for (const std::string& text : texts) EXPECT_TRUE(passes_schema(text)) << text;
}

TEST(Schema, AgreesWithTheParserOnLimits) {
  for (const std::string key :
       {"gas.alpha", "gas.mass", "domain.x.cells", "reference_length", "solve.order",
        "solve.tolerance", "solve.max_iterations", "collision.terms", "collision.tolerance",
        "output.subdivisions", "velocity_grid.nodes", "initial.0.pressure",
        "domain.solids.0.wall.accommodation", "boundaries.y_max.normal_accommodation",
        "boundaries.y_max.tangential_accommodation"}) {
    for (const char* value : {"-1", "0", "0.5", "1", "2", "3", "4", "12", "13", "64", "65", "256",
                              "2049", "500001", "many", "[]"}) {
      const Overrides change = {key + "=" + value};
      const std::string verdict = refusal(device, change);
      if (verdict.find("one molecule") != std::string::npos) continue;  // depends on `units`
      EXPECT_EQ(passes_schema(device, change), verdict == "accepted")
          << change[0] << ": " << verdict;
    }
  }
}

TEST(Schema, AgreesWithTheParserOnTheLimitsOfAMixture) {
  for (const std::string key :
       {"gas.species.NO.rotation.degrees", "gas.species.NO.rotation.collision_chance",
        "gas.species.NO.rotation.parker_temperature", "gas.species.NO.rotation.energy_diffusion",
        "gas.species.NO.rotation.energy_diffusion_exponent", "gas.pairs.0.alpha",
        "gas.pairs.0.diameter", "initial.0.composition.He", "initial.1.rotational_temperature",
        "boundaries.x_min.accommodation.He"}) {
    for (const char* value : {"-2", "-1", "0", "0.4", "0.5", "1", "2", "3", "4", "many", "[]"}) {
      const Overrides change = {key + "=" + value};
      EXPECT_EQ(passes_schema(blend, change), refusal(blend, change) == "accepted") << change[0];
    }
  }
}

TEST(Manual, NamesEveryKeyAndWord) {
  const std::string manual = file_text(RAREFY_SOURCE_DIR "/docs/case-file.md");
  for (const auto& lists : {key_lists, word_lists}) {
    for (const auto& [name, list] : lists) {
      for (const std::string_view word : list) {
        EXPECT_NE(manual.find('`' + std::string(word) + '`'), std::string::npos) << word;
      }
    }
  }
}

TEST(Manual, ExamplesAreCases) {
  const std::string manual = file_text(RAREFY_SOURCE_DIR "/docs/case-file.md");
  const std::string fence = "```yaml\n";
  int count = 0;
  for (auto at = manual.find(fence); at != std::string::npos;
       at = manual.find(fence, at), ++count) {
    at += fence.size();
    EXPECT_EQ(refusal(manual.substr(at, manual.find("```", at) - at)), "accepted");
  }
  EXPECT_GE(count, 3);
}

}  // namespace
}  // namespace rarefy::case_tests
