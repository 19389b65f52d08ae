#pragma once

#include <functional>

#include "solvers/steady/boundary_states.hpp"
#include "solvers/sweep/box_faces.hpp"
#include "space/partition/partition.hpp"

namespace rarefy {

/// The face distributions at this rank's boundary points. A reservoir, a vacuum or a diffuse wall
/// emits a multiple of one distribution, and needs only the moments of what arrives. So its points
/// may share a row. Threads may call it for different points, each with a `scratch` that has room
/// for two distributions.
class FaceRows {
 public:
  /// Only a sweep of boxes allows `sharing`. The arguments must outlive it.
  FaceRows(const Partition& partition, const PhaseSpace& phase, const Boundaries& boundaries,
           const BoundaryStates& states, bool sharing);

  // For the sweep.
  [[nodiscard]] const Distribution& rows() const { return rows_; }
  [[nodiscard]] const BoxFaces& box_faces() const { return box_; }

  /// That of a point that does not share.
  [[nodiscard]] double* row(int boundary) const { return &rows_(box_.rows[boundary - first_], 0); }

  /// Takes the outgoing half of a distribution, which it may spoil; and the other, if it has a row.
  void set(int boundary, double* face);
  /// As in BoundaryStates.
  void emit(int boundary, const double* state, double* scratch);
  void gather(int boundary, double* state) const;
  /// The same, as if change(face) had added to the face distribution.
  void gather(int boundary, const std::function<void(double*)>& change, double* state,
              double* scratch) const;

  /// Adds `sign` times each component's flux moments of what enters.
  void add_inflow(int boundary, double sign, MomentVector* fluxes, double* scratch) const;
  /// Each component's, of both halves.
  void take_moments(int boundary, MomentVector* moments) const;
  /// The molecules of a species that arrive, per area and time.
  [[nodiscard]] double arrivals(int boundary, int species) const;

 private:
  [[nodiscard]] bool shares(int boundary) const { return box_.shares(boundary - first_); }
  [[nodiscard]] bool may_share(int boundary) const;
  [[nodiscard]] std::size_t place(int boundary, int component) const {
    return std::size_t{1} * (boundary - first_) * phase_.components() + component;
  }
  /// Where a point's shared row has a component's moments.
  [[nodiscard]] std::size_t shared_place(int boundary, int component) const;
  [[nodiscard]] MomentVector inflow_in_row(int boundary, int component, double* scratch) const;
  void fill_shared(int boundary);

  const PhaseSpace& phase_;
  const Boundaries& boundaries_;
  const BoundaryStates& states_;
  int first_;
  BoxFaces box_;
  Distribution rows_;
  MomentField shared_moments_, shared_fluxes_;
};

}  // namespace rarefy
