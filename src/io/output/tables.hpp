#pragma once

#include <string>
#include <vector>

#include "io/output/csv.hpp"
#include "io/result/fields.hpp"
#include "io/result/summary.hpp"

// The CSV files of a result. docs/results.md lists their columns.

namespace rarefy {

std::string profile_csv(const Fields& fields);

std::string history_csv(const History& history);
History history_from(const CsvTable& table);

/// A row for each element of each boundary.
std::string boundaries_csv(const std::vector<BoundaryFigures>& boundaries, int dimensions,
                           const std::optional<Response>& response = {});
/// Gives each of the boundaries its elements.
/// `suffix` ends the names of the loads.
void add_elements(const CsvTable& table, std::vector<BoundaryFigures>& boundaries,
                  const std::string& suffix = "");

/// For each axis of velocity, f integrated over the other two.
std::string marginals_csv(const DistributionSample& sample, int dimensions);

}  // namespace rarefy
