#pragma once

#include <string>
#include <vector>

#include "validation/reference/names.hpp"
#include "validation/reference/reference.hpp"
#include "validation/reference/table.hpp"

namespace rarefy::reading {

/// A column that is used, in SI units. A mass density has become a number density.
struct Quantity {
  Meaning meaning;
  std::vector<double> values;
};

struct Quantities {
  std::vector<Quantity> list;
  bool rescaled = false;  ///< a coordinate was not in metres

  /// Null if there is none.
  [[nodiscard]] const Quantity* find(Role role, std::size_t index = 0,
                                     bool standard_error = false) const;
};

/// Settles what each column is, from `--columns`, the format and the headers, in that order.
/// Says what it did in the table's notes. Throws InputError rather than guess.
Quantities identify_columns(Table& table, const ReferenceTarget& target, const std::string& option);

}  // namespace rarefy::reading
