#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "base/parallel/workers.hpp"
#include "solvers/response/response_job.hpp"
#include "solvers/sweep/bundle_carrier.hpp"
#include "solvers/sweep/uniform_boxes.hpp"

namespace rarefy {

/// Solves (nu + i omega) g + v . grad g = S in uniform gas, and holds no g. Threads and ranks share
/// the nodes, in groups that do not depend on how many they are.
class ResponseSweeper {
 public:
  /// The arguments must outlive it.
  ResponseSweeper(const Discretisation& space, const Disturbances& gas,
                  const LinearOperator& collisions, double omega, Communicator ranks);

  /// Collective.
  SweptModes solve(const ResponseJob& job);

 private:
  struct Group {
    int component = 0, first = 0, end = 0;  ///< its bundles
  };
  struct Work {
    std::optional<BundleCarrier<ComplexLanes>> carrier;
    std::vector<ComplexLanes> values, ends;
    Eigen::MatrixXd block;  ///< a row for each of a bundle's nodes
  };

  /// Replaces the sources in the block by g.
  void carry(int component, int index, Eigen::MatrixXd& faces, Work& work) const;
  void run(const Group& group, const ResponseJob& job, Eigen::Map<Eigen::MatrixXd> sums,
           Work& work) const;
  void share_faces(int first, int end, Eigen::MatrixXd& faces) const;

  const Discretisation& space_;
  const Disturbances& gas_;
  const LinearOperator& collisions_;
  double omega_;
  Communicator ranks_;
  std::vector<Bundle> bundles_;
  std::vector<Group> groups_;
  std::vector<Eigen::MatrixXd> takes_;  ///< the result_rows() of each component
  std::optional<UniformBoxes> boxes_;
  std::optional<MappedMesh<ComplexLanes>> mapped_;
  std::vector<std::vector<Schedule>> schedules_;
  Workers<Work> workers_;
};

}  // namespace rarefy
