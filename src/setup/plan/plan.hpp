#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "physics/phase/phase_space.hpp"
#include "physics/settings/collision.hpp"
#include "physics/velocity/equilibrium.hpp"
#include "setup/plan/duct.hpp"
#include "setup/plan/method.hpp"
#include "setup/plan/recipe.hpp"
#include "setup/plan/scales.hpp"
#include "space/mesh/geometry.hpp"

namespace rarefy {

/// One part of an initial distribution.
struct Stream {
  enum class Shape { maxwellian, anisotropic, bkw };

  GasState mean;
  Shape shape = Shape::maxwellian;
  Vector axis_temperatures{};  ///< of an anisotropic Gaussian
  double bkw = 1;              ///< the K of a Bobylev-Krook-Wu distribution
};

struct InitialRegion {
  Bounds bounds;
  std::vector<Stream> streams;  ///< summed
};

/// The heaviest species' grid. PhaseSpace makes the others from it.
struct VelocityPlan {
  std::array<AxisShape, 3> axes;
  bool swap_yz = false;

  [[nodiscard]] VelocityGrid grid() const { return VelocityGrid(axes, swap_yz); }
};

struct SolvePlan {
  Method method = Method::strang;
  bool steady = false;
  double end_time = unbounded;  ///< of a flow that is not steady
  double time_step = 0;         ///< the longest; 0 if implicit steps follow their error
  Splitting splitting = Splitting::exponential;
  /// The collision times that a step may last in gas far from equilibrium; 0 for fixed steps.
  double step_control = 0;
  int order = 0;         ///< the polynomial degree in a cell; 0 for finite volumes
  double tolerance = 0;  ///< the remaining error or a step's, relative to the signal
  /// The share to which a steady flow's inflow must equal its outflow. That is far closer than the
  /// tolerance, since the net flow through an opening is a small difference.
  double imbalance = 2e-7;
  int max_iterations = 0;  ///< steady: iterations, or time steps when marching
  /// A wall or an opening fixes the steady state. If not, the initial totals do.
  bool anchored = false;
  bool corrected = false;    ///< the sweeps need their macroscopic correction
  std::string never_steady;  ///< why the inputs rule out a steady state, if they do
};

/// The linearised equation about the initial state, which is uniform and at rest.
struct LinearPlan {
  double frequency = 0;
  int degree = 0;  ///< of the polynomials that carry the gain of Boltzmann's operator
  /// Where all that drives the gas lies along one axis on which nothing varies.
  std::optional<int> odd_axis{};
  /// The domain is its cross-section. With no length, only the mean state is solved.
  std::optional<Duct> duct{};

  [[nodiscard]] double omega() const { return 2 * pi * frequency; }
};

struct OutputPlan {
  double every = unbounded;  ///< the time between snapshots
  int subdivisions = 1;      ///< rows for each cell, along each axis
  std::vector<Vector> distributions;
  std::vector<Vector> probes{};
};

/// What the run promises, and so what it warns of.
struct AccuracyPlan {
  double error = 0;
  double reach = 0;         ///< the half-width that the box should have, in thermal speeds
  double step_control = 0;  ///< that which the accuracy calls for
};

/// The error that the discretisation leaves, as shares of the flow's signal.
struct ErrorEstimate {
  enum class State { unchecked, known, unknown, interrupted };
  /// What kept the largest part from being refined.
  enum class Obstacle { none, pinned, memory, work };

  /// What the promise covers.
  enum class Quantity {
    density,
    velocity,
    temperature,
    stress,
    heat_flux,
    wall_force,
    wall_heat,
    wall_pressure,
    mass_flow,
    shock_thickness,
    composition,
    rotational_temperature
  };

  State state = State::unchecked;
  double space = 0, time = 0;
  double nodes = 0;       ///< from the velocity nodes along the axes of space
  double collisions = 0;  ///< from the viscosity and conductivity that the grid gives the gas
  Obstacle obstacle = Obstacle::none;
  Quantity worst = Quantity::density;  ///< in the largest part
  double end_time = 0;                 ///< that it was found for

  /// The parts have no cause in common, so they add as squares.
  [[nodiscard]] double velocity() const { return std::hypot(nodes, collisions); }
  [[nodiscard]] double total() const { return std::hypot(space, time, velocity()); }
  /// To two digits. An estimate has no more, and further ones would depend on the ranks.
  [[nodiscard]] double rounded() const {
    if (!(total() > 0)) return total();
    const double scale = std::pow(10, 1 - std::floor(std::log10(total())));
    return std::round(total() * scale) / scale;
  }
};

/// A flow and every choice of how to solve it: all that the solvers know of a case.
struct Plan {
  Mixture gas;
  Geometry geometry;
  std::vector<InitialRegion> initial;  ///< covers the domain; a later region overrides an earlier
  Vector acceleration{};
  /// A standing normal shock, whose end states are the reservoirs at x_min and x_max.
  bool shock = false;

  MeshRecipe recipe{};  ///< of the geometry's cells, if it has any
  VelocityPlan velocity;
  CollisionPlan collision;
  SolvePlan solve;
  OutputPlan output;
  AccuracyPlan accuracy;
  FlowScales scales;
  ErrorEstimate error;
  std::vector<std::string> warnings;   ///< doubts from reading and planning
  std::optional<LinearPlan> linear{};  ///< it is then solved as a steady flow is, by sweeps

  [[nodiscard]] const GasState& first_state() const { return initial.front().streams.front().mean; }
  /// The state beyond one end of a shock.
  [[nodiscard]] const GasState& shock_end(int side) const {
    return geometry.sides[side][0].condition.state;
  }
};

PhaseSpace phase_space_of(const Plan& plan);

/// The species whose mass between a shock's ends fixes its place: the one that has the most.
int anchoring_species(const Plan& plan);

/// How far the gas beyond vessels reaches, in the shortest free paths.
inline double outer_thickness(const Plan& plan) {
  return plan.geometry.reach.distance / plan.scales.shortest_path;
}

/// Whether sweeps need their macroscopic correction.
bool needs_correction(const Plan& plan);

/// The time in which the fastest node crosses the narrowest cell.
double longest_flight(const Plan& plan);

/// The steady solver's model collides at no less than this rate, so that a force cannot move a
/// molecule far in velocity between two collisions. 0 without a force.
double least_model_rate(const Plan& plan);

/// Gas on its way into a vacuum is a mere trace below this share of the highest density.
inline constexpr double trace_share = 0.03;

/// Gas with fewer collision times than this before the horizon keeps the velocities it was given.
inline constexpr double few_collisions = 0.3;

/// How many steps the steady solver's mixing remembers, of a state with so many numbers.
inline int mixing_depth(double numbers) {
  constexpr double room = 2e7;
  return static_cast<int>(std::clamp(room / numbers, 12.0, 30.0));
}

/// Molecules that a force traps settle only as fast as they collide.
inline constexpr int most_forced_iterations = 10000;

}  // namespace rarefy
