#pragma once

#include <vector>

#include "setup/case/survey.hpp"

// Changes to the edges of a rectilinear mesh along one axis.

namespace rarefy {

/// The same cells, or narrower ones near a burst diaphragm. Until the waves have left its first few
/// cells, the gas acts as if those were its free path, and the shock carries that error far.
std::vector<double> narrowed_at(const std::vector<double>& edges, const std::vector<double>& bursts,
                                double path);

/// Appends the edges between `count` cells that have the grading of `edges`. They span two places,
/// which are counted in the cells of `edges`.
void add_inner_edges(const std::vector<double>& edges, double from, double to, int count,
                     std::vector<double>& result);

/// The same grading, with an edge on each of `wanted` as well as on those that are `kept`.
std::vector<double> fitted_to(const std::vector<double>& edges, std::vector<double> kept,
                              const std::vector<double>& wanted);

/// Moves edges that miss a solid's or a patch's by rounding onto it, and refuses other misses.
void fit_edges(const Survey& survey, int axis, std::vector<double>& edges);

}  // namespace rarefy
