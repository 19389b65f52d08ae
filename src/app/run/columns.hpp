#pragma once

#include <string>
#include <utility>
#include <vector>

#include "io/result/fields.hpp"
#include "io/result/summary.hpp"

// A result as named arrays, for the C++ API and Python.

namespace rarefy {

using Columns = std::vector<std::pair<std::string, std::vector<double>>>;

/// A value for each cell, under the names of profile.csv; and `solid`.
Columns columns_of(const Fields& fields);

Columns columns_of(const History& history);

}  // namespace rarefy
