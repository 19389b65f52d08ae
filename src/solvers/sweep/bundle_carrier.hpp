#pragma once

#include <vector>

#include "solvers/sweep/bundle.hpp"
#include "solvers/sweep/mapped_mesh.hpp"

namespace rarefy {

/// Carries all of a bundle's passes across a mapped mesh, for one thread.
template <class Value>
class BundleCarrier {
 public:
  /// The mesh must outlive it.
  explicit BundleCarrier(const MappedMesh<Value>& mesh) : mesh_(&mesh) {}

  /// One for each angle of a polar grid, and otherwise one in all.
  static std::vector<Schedule> schedules_of(const MappedMesh<Value>& mesh, const Bundle& bundle,
                                            const VelocityGrid& grid);

  /// `values` has, pass by pass, S at each point and the face distribution at each boundary point,
  /// and then room for one more pass. f replaces S, and what leaves replaces its half of the faces.
  void carry(const Bundle& bundle, const std::vector<Schedule>& schedules, const VelocityGrid& grid,
             const Losses<Value>& losses, Value* values);

 private:
  [[nodiscard]] std::ptrdiff_t places() const {
    return mesh_->space().points() + mesh_->space().boundary_points();
  }
  void sweep(const Schedule& schedule, const LaneFlight& flight, const Losses<Value>& losses,
             Value* values);
  /// With swirl: from the two signs of v_z to the even part and the odd part over sin w, or back.
  void split_parities(const PolarPlane& plane, bool forward, Value* values) const;

  const MappedMesh<Value>* mesh_;
  typename MappedMesh<Value>::Room room_;
};

}  // namespace rarefy
