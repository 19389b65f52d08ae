#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "setup/case/start.hpp"

namespace rarefy {

/// Values on a rectilinear grid, with x fastest.
struct Block {
  std::array<std::size_t, 3> counts{1, 1, 1};
  std::vector<double> values;
};

Block block_of(const Samples& samples, std::size_t field);

/// Replaces each line along an axis by what `change` makes of it.
Block change_lines(const Block& block, int axis,
                   const std::function<std::vector<double>(std::vector<double>)>& change);

/// The mean between each two cuts, or NaN beyond what the samples cover. No interval may straddle
/// one of the samples' places. Bins keep their own means, and are second order within; points are
/// third order. Jumps and corners make no new extremes, and `positive` values stay so.
std::vector<double> means_between(const SampleAxis& axis, const std::vector<double>& values,
                                  const std::vector<double>& cuts, bool positive);

}  // namespace rarefy
