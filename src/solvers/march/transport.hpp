#pragma once

#include <algorithm>
#include <vector>

#include "physics/velocity/basis.hpp"
#include "solvers/march/lines.hpp"
#include "space/partition/moment_field.hpp"

namespace rarefy {

struct TransportSettings {
  /// Narrow cells take more sub-steps than wide ones. Otherwise all take the narrowest's.
  bool local_steps = false;
  /// f is not extrapolated to a wall across a front.
  bool guarded_walls = false;
  Vector acceleration{};  ///< the only thing that gives the pressure a slope at a wall
};

/// Free flight of one species, df/dt + v . grad f = 0, by conservative finite volumes, one axis
/// after another. f is updated in place, and the result does not depend on the threads or the
/// ranks.
///
/// Along an axis, time passes in *ticks*: the narrowest cells' sub-steps. A segment says what will
/// leave it at the start of its own sub-step, and is updated at the end, by when it knows all that
/// has entered.
class Transport {
 public:
  /// One boundary for each face of the mesh. All arguments must outlive the object.
  Transport(const Mesh& mesh, const Subdomains& subdomains, const PhaseSpace& phase, int species,
            std::vector<Boundary>& boundaries, const TransportSettings& settings = {});

  /// Advances by dt in as many sub-steps as it takes. `reversed` takes the axes in the opposite
  /// order, so that a pair of calls is symmetric. Adds the time integral of each face
  /// distribution's moments to `crossed`, for this rank's faces. After all the faces it has
  /// as many entries again, whose first moments count the molecules that arrive.
  void advance(const Distribution& f, double time, double dt, bool reversed,
               const MomentField& crossed);

  /// What an adiabatic face passes to this species from the others, from now on.
  void set_heat(int face, double heat) { heats_[face] = heat; }

  /// Adds the moments of the face distributions at an instant, for this rank's faces.
  void measure(const Distribution& f, double time, const MomentField& faces);

 private:
  /// The species' part of a row of f.
  [[nodiscard]] double* part(const Distribution& f, int row) const {
    return &f(row, species_.offset());
  }
  [[nodiscard]] const double* edge_row(const Lines& along, const Distribution& f, int end) const;

  struct Tick {
    Lines::Bundle bundle;
    int number = 0;
    int longest_period = 1;  ///< longer ones are cut to this
    double time = 0, length = 0;

    [[nodiscard]] int cut(int period) const { return std::min(period, longest_period); }
    [[nodiscard]] double sub_step(int period) const { return cut(period) * length; }
    [[nodiscard]] bool begins(int period) const { return number % cut(period) == 0; }
    [[nodiscard]] bool completes(int period) const { return (number + 1) % cut(period) == 0; }
  };

  void advance_along(const Lines& along, const Distribution& f, double time, double dt,
                     const MomentField& crossed);
  /// For the segments that begin a sub-step: fills ghosts_ with f beyond each end, and faces_ with
  /// the mean f that crosses it.
  void prepare_ends(const Lines& along, const Distribution& f, const Tick& tick);
  void follow_ghost(const Lines& along, const Distribution& f, int end, const Tick& tick);
  void fill_ghost(const Lines& along, const Distribution& f, int end, double* scratch);
  [[nodiscard]] double trust_at_wall(const Lines& along, int side, const double* first,
                                     const double* second, double distance) const;
  void fill_outgoing(const Lines& along, const Distribution& f, int end, double dt) const;
  void fill_incoming(const Lines& along, int end, double* scratch);
  void take_inflow(const Lines& along, int end, const Tick& tick, const double* row);
  /// For the segments that complete a sub-step.
  void update(const Lines& along, const Distribution& f, const Tick& tick);
  void tally(int end, double dt, bool first) const;
  /// Adds the moments of the row of each end that is a boundary face.
  void add_face_moments(const Lines& along, Lines::Bundle bundle, const Distribution& rows,
                        const MomentField& sums) const;
  template <class Sends, class Source, class Deliver>
  void exchange(const Lines& along, Lines::Bundle bundle, Sends sends, Source source,
                Deliver deliver);
  template <class Action>
  void for_each_chosen_end(Action action);

  const Subdomains& subdomains_;
  const PhaseSpace::Species& species_;
  std::size_t components_;  ///< of all species
  std::vector<Boundary>& boundaries_;
  std::vector<double> heats_;
  TransportSettings settings_;
  std::vector<Lines> axes_;
  double longest_turn_;      ///< for which one axis is advanced before the next
  std::vector<int> chosen_;  ///< the segments that begin, or complete, in this tick
  Kokkos::Experimental::UniqueToken<Space> tokens_;
  /// A row for each end: f beyond it, f across it, f within it a sub-step ago, and what is sent.
  Distribution ghosts_, faces_, earlier_edges_;
  std::vector<double> outbox_, inbox_;  ///< rows on their way between ranks
  Distribution tallies_;  ///< at a boundary, the integral of faces_ over the ticks so far
  Distribution scratch_;
};

}  // namespace rarefy
