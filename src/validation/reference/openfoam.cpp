#include <algorithm>
#include <array>

#include "base/core/vector.hpp"
#include "validation/reference/names.hpp"
#include "validation/reference/table.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

bool is_vector_field(std::string_view field) {
  return is_vector_name(field) || field == "momentum";
}

/// The solvers' other scalar fields, which take a column though nothing is compared with them.
bool is_other_scalar(std::string_view field) {
  constexpr std::array<std::string_view, 10> names = {
      "dsmcRhoN",     "dsmcRhoNMean", "dsmcNMean", "internalT", "rotationalT",
      "vibrationalT", "internalE",    "linearKE",  "iDof",      "Ma"};
  return std::find(names.begin(), names.end(), field) != names.end();
}

}  // namespace

void name_openfoam_columns(Table& table, const std::string& file_name) {
  if (!file_name.ends_with(".xy") && !file_name.ends_with(".raw")) return;
  const auto named = [](const Column& column) { return is_known_name(column.header); };
  if (std::any_of(table.columns.begin(), table.columns.end(), named)) {
    table.points = true;
    return;
  }
  // SET_FIELD_FIELD.xy, where the set's own name may hold underscores too.
  const auto parts = split(std::string_view(file_name).substr(0, file_name.rfind('.')), '_');
  std::vector<std::string> names;
  for (std::size_t i = parts.size() - 1; i > 0; --i) {
    const std::string field(parts[i]);
    if (is_vector_field(field)) {
      names.insert(names.begin(), {field + "_x", field + "_y", field + "_z"});
    } else if (is_field_name(field) || is_other_scalar(field)) {
      names.insert(names.begin(), field);
    } else {
      break;
    }
  }
  if (names.empty()) return;
  if (names.size() + 1 == table.columns.size()) {
    names.insert(names.begin(), "distance");
  } else if (names.size() + 3 == table.columns.size()) {
    names.insert(names.begin(), axis_names.begin(), axis_names.end());
  } else {
    return;
  }
  for (std::size_t c = 0; c < names.size(); ++c) table.columns[c].header = names[c];
  table.points = true;
  table.notes.emplace_back("the columns are named from the file's name, as OpenFOAM writes it");
}

}  // namespace rarefy::reading
