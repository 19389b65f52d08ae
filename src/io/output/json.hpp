#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/core/vector.hpp"

namespace rarefy {

/// A JSON value, behind a header that compiles quickly. Objects keep their keys in order.
/// A number that is not finite becomes null, and bytes that are not UTF-8 become U+FFFD.
///
///     Json rows = Json::array();
///     rows.push(Json::object({{"N", 32}, {"error", 1e-4}}));
///     std::cout << Json::object({{"rows", rows}}).text();
class Json {
 public:
  Json();  ///< null
  // NOLINTBEGIN(google-explicit-constructor): values convert so that objects read as JSON does.
  Json(bool value);
  Json(double value);
  Json(std::int64_t value);
  template <std::integral Integer>
  Json(Integer value) : Json(static_cast<std::int64_t>(value)) {}
  Json(const char* value);
  Json(const std::string& value);
  Json(const Vector& value);
  template <class Value>
  Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}
  template <class Value>
  Json(const std::vector<Value>& values) : Json(array()) {
    for (const Value& value : values) push(value);
  }
  // NOLINTEND(google-explicit-constructor)
  Json(const Json& other);
  Json& operator=(const Json& other);
  ~Json();

  static Json array();
  static Json object(std::initializer_list<std::pair<std::string, Json>> members = {});
  Json& push(const Json& element);
  Json& set(const std::string& key, const Json& value);

  /// Indented, with a final newline. Numbers read back exactly.
  [[nodiscard]] std::string text() const;

  /// Parsing and the readers below throw InputError, which names `origin`.
  static Json parse(const std::string& text, const std::string& origin);
  [[nodiscard]] bool has(const std::string& key) const;
  [[nodiscard]] Json at(const std::string& key) const;
  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] std::vector<Json> elements() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] double number() const;  ///< NaN for null
  [[nodiscard]] std::int64_t integer() const;
  [[nodiscard]] std::string string() const;
  [[nodiscard]] Vector vector() const;

 private:
  struct Node;
  std::unique_ptr<Node> node_;
};

}  // namespace rarefy
