#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "io/report/report.hpp"
#include "validation/compare/compare.hpp"
#include "validation/compare/judge.hpp"
#include "validation/compare/traces.hpp"

namespace rarefy {

/// Writes FOLDER/report.html and its plots. `ours` is the solution on the reference's bins.
void write_comparison_page(const std::filesystem::path& folder, const ReportSubject& subject,
                           const Comparison& comparison, const ComparedRun& solution,
                           const Reference& reference,
                           const std::vector<std::optional<CellState>>& ours);

/// The same for a time series.
void write_series_page(const std::filesystem::path& folder, const ReportSubject& subject,
                       const Comparison& comparison, const ComparedRun& solution,
                       const SeriesReference& reference, const std::vector<Trace>& ours);

}  // namespace rarefy
