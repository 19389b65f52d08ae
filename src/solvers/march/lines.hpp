#pragma once

#include <vector>

#include "physics/boundary/boundary.hpp"
#include "physics/phase/phase_space.hpp"
#include "solvers/march/cell_step.hpp"
#include "space/partition/subdomains.hpp"

namespace rarefy {

/// This rank's cells as lines along one axis, cut wherever the sub-step changes.
struct Lines {
  /// One end of a segment: where it meets a boundary, or a segment of this or another rank.
  struct End {
    int face = Mesh::none;
    int rank = Mesh::none;     ///< of the segment that continues it
    int partner = Mesh::none;  ///< that segment's end, if this rank has it
    int period = 0;            ///< that segment's
    double ghost_width = 0;

    [[nodiscard]] bool continues() const { return rank != Mesh::none; }
  };
  /// An unbroken line of cells that step together; its ends are 2 s and 2 s + 1.
  struct Segment {
    std::vector<int> rows;
    std::vector<double> widths;
    /// A power of 2: its cells are stable for this many times `shortest_flight`. That of
    /// the next segment is at most twice as long or short.
    int period = 1;
  };

  /// The segments of some whole lines.
  struct Bundle {
    int begin = 0, end = 0;
  };

  /// Without `local_steps`, every period is 1.
  Lines(const Mesh& mesh, const Subdomains& subdomains, const PhaseSpace::Species& species,
        const std::vector<Boundary>& boundaries, int along, bool local_steps);

  /// Sets a tile on the cell `first`, all but its face value.
  void start(Tile& tile, NodeRun run, const double* before, const double* first) const;

  int axis;
  double shortest_flight = 0;  ///< the longest sub-step of period 1
  int longest_period = 1;      ///< on any rank
  std::vector<Segment> segments;
  std::vector<End> ends;
  /// Each takes all its sub-steps while it is in the cache. Lines that cross ranks form one.
  std::vector<Bundle> bundles;
  std::vector<double> speed, slowness;
  std::array<std::vector<NodeRun>, 2> toward;  ///< the nodes that fly toward each side
};

}  // namespace rarefy
