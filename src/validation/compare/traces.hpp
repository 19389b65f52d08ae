#pragma once

#include <filesystem>
#include <vector>

#include "validation/compare/compare.hpp"
#include "validation/compare/judge.hpp"
#include "validation/reference/series.hpp"

// Comparing along time.

namespace rarefy {

/// Every column of a result's history.csv and probes.csv, with the pressure and shear on each
/// closed face, and the pressure of a uniform gas. None if the run counted iterations.
std::vector<Trace> read_traces(const std::filesystem::path& folder, const ComparedRun& solution);

/// Throws std::out_of_range if there is none.
const Trace& trace_named(const std::vector<Trace>& traces, const std::string& name);

/// Every figure and the verdict, at those of the reference's times that the run covers. Throws
/// InputError if those are next to none.
Comparison judge_series(const ComparedRun& solution, const std::vector<Trace>& ours,
                        const SeriesReference& reference, double tolerance);

}  // namespace rarefy
