#pragma once

#include <optional>
#include <string>
#include <vector>

#include "validation/reference/names.hpp"
#include "validation/reference/table.hpp"

namespace rarefy::reading {

/// What one column may be used as.
struct Candidate {
  std::optional<Meaning> meaning;
  bool requested = false;  ///< `--columns` names it
  bool outdone = false;    ///< another column is used in its place, and a note says so
  std::string remark;      ///< a note on the meaning, if the column is used
};

/// Leaves one column for each quantity: the whole gas before a species, and then by preference.
/// Throws InputError where there is no reason to choose, where the choice has a doubt, or where a
/// requested column would go unused.
void choose_columns(std::vector<Candidate>& candidates, Table& table);

}  // namespace rarefy::reading
