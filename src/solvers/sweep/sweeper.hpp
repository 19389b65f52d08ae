#pragma once

#include <memory>
#include <vector>

#include "physics/phase/phase_space.hpp"
#include "space/partition/sampled_rows.hpp"

namespace rarefy {

/// A collision frequency that is quadratic in the velocity.
struct Frequency {
  double least = 0;
  double growth = 0;  ///< times |v - centre|^2
  Vector centre{};
};

/// What collisions do to each component at each of this rank's points. They take nu f, and give a
/// polynomial in the basis times one factor for each axis of the grid.
struct Gains {
  /// All zero.
  Gains(int points, const PhaseSpace& phase);

  void set_factors(std::size_t row, const VelocityGrid& grid, const Separable& given) const;
  void get_factors(std::size_t row, const VelocityGrid& grid, Separable& found) const;

  View<Frequency*> frequencies;
  View<MomentVector*> polynomials;
  Distribution factors;  ///< axis after axis
};

/// The equation v . grad f + nu f = gain + extra, and what to keep of its solution.
struct SweepJob {
  const Gains& gains;
  SampledRows extra;
  /// A row for each of this rank's boundary points. Its incoming half is read, and its outgoing
  /// half written.
  const Distribution& faces;
  const MomentField& moments;     ///< of f, at this rank's points
  std::vector<SampledRows> kept;  ///< samples of f; only a sweeper of boxes takes groups
};

/// Solves a job by upwind discontinuous Galerkin elements, cell after cell in the direction of
/// flight. It conserves, and stays accurate in cells many free paths thick. The result does not
/// depend on the threads or the ranks. space/element/line_terms.hpp states the operator.
class Sweeper {
 public:
  virtual ~Sweeper() = default;
  /// Collective.
  virtual void solve(const SweepJob& job) = 0;
};

// The arguments must outlive a sweeper. It serves the partition as that is now.

/// For any mesh of one or two axes. About an axis the grid must be polar, and nu even in v_z.
std::unique_ptr<Sweeper> make_mapped_sweeper(const Discretisation& space,
                                             const Partition& partition, const PhaseSpace& phase);

struct BoxFaces;

struct BoxSettings {
  /// For each of the mesh's faces, whether the sweep itself fills its incoming half, as a mirror.
  /// Along an axis those must all face one way.
  std::vector<bool> mirrors;
  /// For single precision, which needs two axes or more: about the gas's density. Otherwise 0.
  double single_density = 0;
  const BoxFaces* faces = nullptr;  ///< without them, each boundary point has its own row
};

/// The fast path for boxes in flat space, which holds no f.
std::unique_ptr<Sweeper> make_box_sweeper(const Discretisation& space, const Partition& partition,
                                          const PhaseSpace& phase,
                                          const BoxSettings& settings = {});

}  // namespace rarefy
