#pragma once

#include <vector>

#include "physics/boundary/boundary.hpp"
#include "physics/velocity/basis.hpp"
#include "solvers/march/cell_step.hpp"
#include "space/partition/moment_field.hpp"
#include "space/partition/slabs.hpp"

namespace rarefy {

/// Free flight, df/dt + v . grad f = 0, by conservative finite volumes, one axis after another.
/// f is updated in place, and the result does not depend on the threads or the ranks.
class Transport {
 public:
  /// One boundary for each face of the mesh. All arguments must outlive the object.
  Transport(const Mesh& mesh, const Slabs& slabs, const MomentBasis& basis,
            std::vector<Boundary>& boundaries, double longest_step);

  /// Advances by dt in as many sub-steps as it takes. `reversed` takes the axes in the opposite
  /// order, so that a pair of calls is symmetric. Adds the time integral of each face
  /// distribution's moments to `crossed`, for this rank's faces.
  void advance(const Distribution& f, double time, double dt, bool reversed,
               const MomentField& crossed);

  /// The moments of the face distributions at an instant, for this rank's faces.
  void measure(const Distribution& f, double time, const MomentField& faces);

 private:
  /// One end of a segment: where it meets a boundary, or a segment of this or another rank.
  struct End {
    int face = -1;
    int rank = -1;     ///< of the segment that continues it
    int partner = -1;  ///< that segment's end, if this rank has it
    double ghost_width = 0;
  };
  /// An unbroken line of this rank's cells; its ends are 2 s and 2 s + 1.
  struct Segment {
    std::vector<int> rows;
    std::vector<double> widths;
  };
  struct Direction {
    /// Sets a tile on the cell `first`, all but its face value.
    void start(Tile& tile, NodeRun run, const double* before, const double* first) const;

    int axis = 0;
    std::vector<Segment> segments;
    std::vector<End> ends;
    std::vector<double> speed, slowness;
    std::array<std::vector<NodeRun>, 2> toward;  ///< the nodes that fly toward each side
  };

  [[nodiscard]] Direction lay_out(int axis) const;
  /// Fills ghosts_ with f beyond each end, and faces_ with the mean f that crosses it during dt.
  void prepare_ends(const Direction& along, const Distribution& f, double time, double dt);
  void fill_ghost(const Direction& along, const Distribution& f, int end, double* scratch);
  void fill_outgoing(const Direction& along, const Distribution& f, int end, double dt) const;
  void fill_incoming(const Direction& along, int end, double* scratch);
  void update(const Direction& along, const Distribution& f, double dt) const;
  void add_face_moments(const Direction& along, double weight, const MomentField& sums) const;
  template <class Source, class Deliver>
  void exchange(const Direction& along, Source source, Deliver deliver);
  template <class Action>
  void for_each_end(const Direction& along, Action action);

  const Mesh& mesh_;
  const Slabs& slabs_;
  const MomentBasis& basis_;
  std::vector<Boundary>& boundaries_;
  std::vector<Direction> directions_;
  double longest_step_;
  Kokkos::Experimental::UniqueToken<Space> tokens_;
  Distribution ghosts_, faces_, outbox_, scratch_;
};

}  // namespace rarefy
