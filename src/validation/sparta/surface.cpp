#include "validation/sparta/surface.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "base/core/errors.hpp"

namespace rarefy::sparta {
namespace {

using Block = std::array<std::size_t, 3>;

/// The box cut along every side of every solid, so that each block is all gas or all solid and
/// neighbouring elements share whole edges, as SPARTA requires.
class Blocks {
 public:
  Blocks(const Case& problem, const Settings& settings) : solids_(problem.solids.size()) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Range whole = settings.box[axis];
      const double margin =
          0.005 * (whole.to - whole.from) / static_cast<double>(settings.cells[axis]);
      std::vector<double>& cuts = cuts_[axis];
      cuts = {whole.from, whole.to};
      for (std::size_t i = 0; i < solids_.size(); ++i) {
        Range range = problem.solids[i].box[axis].value_or(whole);
        if (range.from == range.to) {
          range = {std::max(whole.from, range.from - margin),
                   std::min(whole.to, range.to + margin)};
        }
        solids_[i][axis] = range;
        cuts.insert(cuts.end(), {range.from, range.to});
      }
      std::ranges::sort(cuts);
      cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
    }
  }

  [[nodiscard]] std::size_t count(std::size_t axis) const { return cuts_[axis].size() - 1; }

  [[nodiscard]] Vector corner(const Block& block) const {
    return {cuts_[0][block[0]], cuts_[1][block[1]], cuts_[2][block[2]]};
  }

  /// The last solid that holds the block, from 1; or 0 for gas.
  [[nodiscard]] std::size_t owner(const Block& block) const {
    const Vector point = corner(block);
    for (std::size_t i = solids_.size(); i > 0; --i) {
      const auto holds = [&](std::size_t axis) {
        return solids_[i - 1][axis].from <= point[axis] && point[axis] < solids_[i - 1][axis].to;
      };
      if (holds(0) && holds(1) && holds(2)) return i;
    }
    return 0;
  }

 private:
  std::vector<std::array<Range, 3>> solids_;
  std::array<std::vector<double>, 3> cuts_;
};

Block next_along(Block block, std::size_t axis) {
  ++block[axis];
  return block;
}

/// The corners of the elements on a block's lower side, in the order that points their normals
/// up the axis: gas lies to the left of a line, and where a triangle turns anticlockwise.
std::vector<std::vector<Block>> lower_side(const Block& block, std::size_t axis, int dimension) {
  if (dimension == 2) {
    const Block end = next_along(block, 1 - axis);
    return {axis == 0 ? std::vector{end, block} : std::vector{block, end}};
  }
  const Block first = next_along(block, (axis + 1) % 3);
  const Block second = next_along(block, (axis + 2) % 3);
  const Block opposite = next_along(first, (axis + 2) % 3);
  return {{block, first, opposite}, {block, opposite, second}};
}

void add_elements(const Blocks& blocks, const Block& block, int dimension,
                  std::vector<std::string>& elements) {
  const std::size_t below = blocks.owner(block);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const Block next = next_along(block, axis);
    if (next[axis] == blocks.count(axis)) continue;
    const std::size_t above = blocks.owner(next);
    if ((below == 0) == (above == 0)) continue;
    for (std::vector<Block>& corners : lower_side(next, axis, dimension)) {
      if (below == 0) std::swap(corners[0], corners[1]);
      std::string line = fmt::format("{} {}", elements.size() + 1, below + above);
      for (const Block& corner : corners) {
        const Vector point = blocks.corner(corner);
        line += fmt::format(" {}", fmt::join(std::span(point).first(dimension), " "));
      }
      elements.push_back(line);
    }
  }
}

}  // namespace

std::string surface_file(const Case& problem, const Settings& settings) {
  const Blocks blocks(problem, settings);
  const std::size_t count = blocks.count(0) * blocks.count(1) * blocks.count(2);
  if (count * problem.solids.size() > 1'000'000'000) {
    throw InputError("domain.solids: cannot be exported to SPARTA: there are too many");
  }
  std::vector<std::string> elements;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t row = i / blocks.count(0);
    add_elements(blocks, {i % blocks.count(0), row % blocks.count(1), row / blocks.count(1)},
                 settings.dimension, elements);
  }
  const bool flat = settings.dimension == 2;
  return fmt::format("\n{} {}\n\n{}\n\n{}\n", elements.size(), flat ? "lines" : "triangles",
                     flat ? "Lines" : "Triangles", fmt::join(elements, "\n"));
}

}  // namespace rarefy::sparta
