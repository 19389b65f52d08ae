#pragma once

#include <optional>
#include <vector>

#include "compare/compare.hpp"
#include "gas/gas.hpp"
#include "reference/reference.hpp"
#include "result/fields.hpp"
#include "result/summary.hpp"

namespace rarefy {

/// Our side of a comparison.
struct ComparedRun {
  Fields fields;
  Summary summary;
  Gas gas;
  bool steady = false;
  bool reduced_units = false;
};

ReferenceTarget target_of(const ComparedRun& solution);

/// Every figure and the verdict. `ours` is the solution averaged onto the reference's bins.
Comparison judge(const ComparedRun& solution, const Reference& reference,
                 const std::vector<std::optional<CellState>>& ours, double tolerance);

}  // namespace rarefy
