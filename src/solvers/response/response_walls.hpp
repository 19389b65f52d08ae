#pragma once

#include <Eigen/Core>
#include <map>
#include <vector>

#include "base/linear/gmres.hpp"
#include "base/parallel/workers.hpp"
#include "physics/boundary/boundary.hpp"
#include "physics/linearised/disturbance.hpp"
#include "space/element/discretisation.hpp"

namespace rarefy {

/// The boundaries' laws, linearised. A wall leaves alone the Maxwellian s of its own velocity and
/// temperature, so with its law R at rest
///   g_entering = R (g_leaving - s) + s.
/// That holds for motion along the normal too.
///
/// The *state* is what one sweep hands to the next: nothing at a reservoir, each species' density
/// at a diffuse wall, and half of g elsewhere. Faces are as ResponseSweeper has them.
class ResponseWalls {
 public:
  /// The arguments must outlive it.
  ResponseWalls(const Discretisation& space, const Disturbances& gas, const Boundaries& boundaries);

  [[nodiscard]] Eigen::Index size() const { return starts_.back(); }
  [[nodiscard]] const WallPoint& swing(int boundary) const { return swings_[boundary]; }
  /// Each node's velocity out of the gas.
  [[nodiscard]] const Eigen::VectorXd& speeds(int boundary) const {
    return sides_[boundary]->speeds;
  }

  /// Each takes the state to lie at the end of a vector. Unless `driven`, the walls are at rest.
  void gather(const Eigen::MatrixXd& faces, bool driven, ComplexParts& state);
  void emit(const ComplexParts& state, bool driven, Eigen::MatrixXd& faces);

 private:
  enum class Kind { open, diffuse, periodic, linear, nonlinear };
  struct Side {
    Eigen::VectorXd speeds;
    std::vector<int> leaving;
    Eigen::VectorXd shares;  ///< of a component's nodes, in the flux that arrives
  };
  struct Work {
    Eigen::VectorXd g;
    std::vector<double> row, other, scratch;
  };

  [[nodiscard]] Kind kind_of(int boundary) const;
  [[nodiscard]] const Side& side_of(int boundary);
  /// Calls action(boundary, part, s or null, work).
  template <class Action>
  void for_each_face(bool driven, const Action& action);
  void apply_law(int boundary, std::vector<double>& row, Work& work) const;
  /// From the leaving half of work.g to the entering half.
  void reflect(int boundary, Work& work) const;

  const Discretisation& space_;
  const Disturbances& gas_;
  const Boundaries& boundaries_;
  std::map<const Facing*, Side> known_sides_;
  std::vector<const Side*> sides_;
  std::vector<Kind> kinds_;
  std::vector<WallPoint> swings_;
  std::vector<Eigen::Index> starts_{0};
  Eigen::VectorXd roots_;  ///< of the nodes' weights, by which a state holds g
  Workers<Work> workers_;
};

}  // namespace rarefy
