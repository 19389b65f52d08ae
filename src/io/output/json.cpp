#include "io/output/json.hpp"

#include <fmt/format.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "base/core/errors.hpp"

namespace rarefy {

struct Json::Node {
  nlohmann::ordered_json value = nullptr;
  std::string origin;  ///< the file and the keys that lead here

  void require(bool holds, const char* kind) const {
    if (!holds) throw InputError(fmt::format("{}: expected {}", origin, kind));
  }
};

Json::Json() : node_(std::make_unique<Node>()) {}
Json::Json(bool value) : Json() { node_->value = value; }
Json::Json(double value) : Json() { node_->value = value; }
Json::Json(std::int64_t value) : Json() { node_->value = value; }
Json::Json(const char* value) : Json() { node_->value = value; }
Json::Json(const std::string& value) : Json() { node_->value = value; }
Json::Json(const Vector& value) : Json() { node_->value = value; }
Json::Json(const Json& other) : node_(std::make_unique<Node>(*other.node_)) {}
Json::~Json() = default;

Json& Json::operator=(const Json& other) {
  if (this != &other) *node_ = *other.node_;
  return *this;
}

Json Json::array() {
  Json result;
  result.node_->value = nlohmann::ordered_json::array();
  return result;
}

Json Json::object(std::initializer_list<std::pair<std::string, Json>> members) {
  Json result;
  result.node_->value = nlohmann::ordered_json::object();
  for (const auto& [key, value] : members) result.set(key, value);
  return result;
}

Json& Json::push(const Json& element) {
  node_->value.push_back(element.node_->value);
  return *this;
}

Json& Json::set(const std::string& key, const Json& value) {
  node_->value[key] = value.node_->value;
  return *this;
}

std::string Json::text() const {
  return node_->value.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n';
}

Json Json::parse(const std::string& text, const std::string& origin) {
  Json result;
  result.node_->origin = origin;
  // Copying a value recurses, so nesting without end would overflow the stack.
  const auto limit_depth = [&](int depth, auto /*event*/, auto& /*value*/) {
    result.node_->require(depth <= 64, "JSON nested at most 64 deep");
    return true;
  };
  try {
    result.node_->value = nlohmann::ordered_json::parse(text, limit_depth);
  } catch (const nlohmann::ordered_json::exception& error) {
    throw InputError(fmt::format("{}: not valid JSON: {}", origin, error.what()));
  }
  return result;
}

bool Json::has(const std::string& key) const { return node_->value.contains(key); }

Json Json::at(const std::string& key) const {
  if (!has(key)) throw InputError(fmt::format("{}: \"{}\" is missing", node_->origin, key));
  Json result;
  result.node_->value = node_->value.at(key);
  result.node_->origin = fmt::format("{}: {}", node_->origin, key);
  return result;
}

std::vector<std::string> Json::keys() const {
  node_->require(node_->value.is_object(), "an object");
  std::vector<std::string> result;
  for (const auto& member : node_->value.items()) result.push_back(member.key());
  return result;
}

std::vector<Json> Json::elements() const {
  node_->require(node_->value.is_array(), "a list");
  std::vector<Json> result(node_->value.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i].node_->value = node_->value[i];
    result[i].node_->origin = node_->origin;
  }
  return result;
}

bool Json::boolean() const {
  node_->require(node_->value.is_boolean(), "true or false");
  return node_->value.get<bool>();
}

double Json::number() const {
  if (node_->value.is_null()) return std::numeric_limits<double>::quiet_NaN();
  node_->require(node_->value.is_number(), "a number");
  return node_->value.get<double>();
}

std::int64_t Json::integer() const {
  node_->require(node_->value.is_number_integer(), "a whole number");
  return node_->value.get<std::int64_t>();
}

std::string Json::string() const {
  node_->require(node_->value.is_string(), "text");
  return node_->value.get<std::string>();
}

Vector Json::vector() const {
  const std::vector<Json> parts = elements();
  node_->require(parts.size() == 3, "three numbers");
  return {parts[0].number(), parts[1].number(), parts[2].number()};
}

}  // namespace rarefy
