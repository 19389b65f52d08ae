#pragma once

#include <optional>
#include <vector>

#include "io/result/fields.hpp"
#include "io/result/summary.hpp"
#include "physics/gas/gas.hpp"
#include "validation/compare/compare.hpp"
#include "validation/reference/reference.hpp"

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
