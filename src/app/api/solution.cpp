#include "rarefy/solution.hpp"

#include <fmt/format.h>

#include "base/core/errors.hpp"

namespace rarefy {
namespace {

template <class Value>
const Value& look_up(const std::map<std::string, Value>& values, const std::string& name,
                     const char* kind) {
  if (const auto found = values.find(name); found != values.end()) return found->second;
  std::string names;
  for (const auto& entry : values) names += (names.empty() ? "" : ", ") + entry.first;
  throw InputError(fmt::format("\"{}\" is not a {} of this solution, which has {}", name, kind,
                               names.empty() ? "none" : names));
}

}  // namespace

const std::vector<double>& Solution::field(const std::string& name) const& {
  return look_up(fields, name, "field");
}

std::vector<double> Solution::field(const std::string& name) const&& { return field(name); }

BoundaryLoad Solution::boundary(const std::string& name) const {
  return look_up(boundaries, name, "boundary");
}

}  // namespace rarefy
