#pragma once

#include <span>
#include <vector>

#include "io/result/summary.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// The factor by which the net flow out of a converged domain must yet fall; 1 or more if it need
/// not. `drift` is that flow over what molecules carry one way.
double needed_balance(const Plan& plan, const std::vector<BoundaryFigures>& boundaries,
                      const Drift& drift);

/// The mass that leaves the domain in unit time.
double net_mass_flow(const std::vector<BoundaryFigures>& boundaries);

/// The secant method for a state whose sweep leaves no net flow out of the domain. Near the answer
/// that flow is linear in the state, so two sweeps tell where on the line through their states it
/// vanishes. This is the whole-system rebalance of neutron transport, along the iteration's own
/// step.
class NetFlowSecant {
 public:
  /// It steps only from states that are within the `tolerance`.
  explicit NetFlowSecant(double tolerance) : tolerance_(tolerance) {}

  /// Before a sweep: replaces this rank's part of its state, if the last two allow that.
  void prepare(std::span<double> state);
  /// After it: the net flow that it left, and the error that it found in its state.
  void note(double net_flow, double error);

 private:
  struct Sweep {
    std::vector<double> state;
    double net_flow = 0, error = 0;
  };

  double tolerance_;
  std::vector<Sweep> sweeps_;  ///< the last two
};

}  // namespace rarefy
