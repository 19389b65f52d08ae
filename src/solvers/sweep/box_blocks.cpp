#include "solvers/sweep/box_blocks.hpp"

#include <algorithm>

namespace rarefy {
namespace {

/// About this many vectors cross the mesh together, so that a cell's rows fit in the first cache.
constexpr int usual_chunk = 40;
/// The most blocks of a component. Each keeps its own part of every point's moments.
constexpr int most_blocks = 16;

/// One of some nearly equal parts.
NodeRun part_of(NodeRun whole, int index, int parts) {
  const int begin = whole.count * index / parts;
  return {whole.begin + begin, whole.count * (index + 1) / parts - begin};
}

// Every species' grid has the same nodes, in its own units.
BoxBlocks::Octant octant_of(const Discretisation& space, const VelocityGrid& grid, int index) {
  const Element& element = space.element;
  const std::vector<int>& axes = space.mesh.axes();
  BoxBlocks::Octant octant;
  for (int a = 0; a < 3; ++a) octant.nodes[a] = {0, grid[a].size()};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const int a = axes[i], negative = grid[a].negative;
    octant.exits[a] = index >> i & 1;
    octant.nodes[a] =
        octant.exits[a] == 1 ? NodeRun{negative, grid[a].size() - negative} : NodeRun{0, negative};
  }
  for (int p = 0; p < element.points(); ++p) {
    for (const int a : axes) {
      const int place = element.place(p, a);
      octant.points[p] +=
          element.stride(a) * (octant.exits[a] == 1 ? place : element.side() - 1 - place);
    }
  }
  for (std::size_t i = 0; i < axes.size(); ++i) {
    for (int q = 0; q < element.face_points(); ++q)
      octant.lines[i][q] = element.line_of(octant.points[element.on_line(q, axes[i], 0)], axes[i]);
  }
  return octant;
}

}  // namespace

BoxBlocks::BoxBlocks(const Discretisation& space, const PhaseSpace& phase, int lanes) {
  const std::size_t axes = space.mesh.axes().size();
  for (int index = 0; index < 1 << axes; ++index) {
    const NodeSpans& spans = octants.emplace_back(octant_of(space, phase[0].grid, index)).nodes;
    const int strips = (spans[1].count * spans[2].count + lanes - 1) / lanes;
    const auto chunks_in = [&](int count) {
      return std::min(count, (count * spans[0].count + usual_chunk - 1) / usual_chunk);
    };
    const int count = std::min(chunks_in(strips), most_blocks >> axes);
    for (int b = 0; b < count * phase.components(); ++b) {
      const NodeRun own = part_of({0, strips}, b % count, count);
      Block& block = blocks.emplace_back(Block{
          .octant = index, .component = b / count, .values = own.count * spans[0].count * lanes});
      for (int k = 0, chunks = chunks_in(own.count); k < chunks; ++k) {
        block.chunks.push_back(part_of(own, k, chunks));
        longest_chunk = std::max(longest_chunk, block.chunks.back().count * spans[0].count * lanes);
      }
    }
  }
}

}  // namespace rarefy
