#pragma once

#include <string>
#include <vector>

#include "base/core/archive.hpp"
#include "base/parallel/communicator.hpp"
#include "base/parallel/space.hpp"
#include "physics/collision/rates.hpp"
#include "physics/velocity/basis.hpp"
#include "setup/plan/plan.hpp"
#include "space/mesh/mesh.hpp"

namespace rarefy {

/// Watches a run for signs that its grids or its gas do not suit it, and remembers the worst of
/// each.
class GridWatch {
 public:
  /// The arguments must outlive the watch.
  GridWatch(const Plan& plan, const MomentBasis& basis, const RelaxationRates& rates)
      : plan_(plan), basis_(basis), rates_(rates) {}

  /// Looks at this rank's points. `dt` is the splitting step, or 0.
  void look(const Distribution& f, Moments moments, double dt);
  /// Looks for shocks that are thinner than a finite volume, among cells from `first_cell` on.
  void look_for_shocks(const Mesh& mesh, int first_cell, Moments moments);
  void note_gated_ripples() { worst_.gated = 1; }

  /// Collective. Each warning names the key that cures it.
  std::vector<std::string> warnings(const Communicator& ranks);

  /// After warnings(): what the user should know, and need not mend.
  [[nodiscard]] std::vector<std::string> notes() const;

  /// Collective.
  void save(ArchiveWriter& archive, const Communicator& ranks);
  void load(ArchiveReader& archive);

 private:
  struct Signs {
    double hottest = 0;    ///< the thermal speed over the collision radius
    double overflow = 0;   ///< how far the gas reaches, over the last node
    double coldest = 0;    ///< the modes' spacing over the thermal speed
    double negative = 0;   ///< the negative part of f, over the density
    double stiffness = 0;  ///< the time step over viscosity / p
    double gated = 0;      ///< 1 if ripples were cut off

    template <class Visit>
    void visit(Visit visit) {
      visit(hottest, overflow, coldest, negative, stiffness, gated);
    }
  };

  void gather(const Communicator& ranks);

  const Plan& plan_;
  const MomentBasis& basis_;
  const RelaxationRates& rates_;
  Signs worst_;
  bool captured_ = false;
  double highest_theta_ = 0, highest_inverse_theta_ = 0;  ///< of the gas that collides
};

}  // namespace rarefy
