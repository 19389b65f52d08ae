#pragma once

#include <optional>
#include <vector>

#include "io/result/summary.hpp"
#include "setup/plan/plan.hpp"
#include "space/mesh/mesh.hpp"

namespace rarefy {

/// The factor by which the net flow out of a converged domain must yet fall; 1 or more if it need
/// not. `drift` is that flow over what molecules carry one way.
double needed_balance(const Plan& plan, const std::vector<BoundaryFigures>& boundaries,
                      const Drift& drift);

/// The mass that leaves the domain in unit time.
double net_mass_flow(const std::vector<BoundaryFigures>& boundaries);

/// That which reaches the domain's openings from within, and so grows with the gas.
double escaping_mass_flow(const Mesh& mesh, const std::vector<BoundaryFigures>& boundaries);

/// The secant method for the share of gas to add to a state, so that its sweep leaves no net flow
/// out of the domain. Near the answer that flow is linear in the share. This is the whole-system
/// rebalance of neutron transport.
class NetFlowSecant {
 public:
  /// With a guess at the net flow's slope.
  explicit NetFlowSecant(double slope) : slope_(slope) {}

  /// For another state, to which nothing has been added. The slope still serves.
  void restart() { sweeps_ = 0; }
  /// The next share, after a sweep with `added` has left this net flow. There is none if it would
  /// be too large to trust.
  std::optional<double> next(double added, double net_flow);

 private:
  double slope_;
  int sweeps_ = 0;
  double added_ = 0, net_flow_ = 0;  ///< of the last
};

}  // namespace rarefy
