#include <fmt/format.h>

#include "app/control/control.hpp"

namespace rarefy {
namespace {

constexpr std::array quantity_names{
    "the density",   "the velocity",          "the temperature",    "the stress",
    "the heat flux", "a wall's force",        "a wall's heat flux", "a wall's pressure",
    "a mass flow",   "the shock's thickness", "the composition",    "the rotational temperature"};

struct Cause {
  const char* part;
  const char* keys;    ///< that pin it
  const char* remedy;  ///< where the run would not go further by itself
};

Cause largest_cause(const Plan& plan) {
  const ErrorEstimate& error = plan.error;
  const double largest = std::max({error.space, error.time, error.nodes, error.collisions});
  if (largest == error.nodes) {
    return {"the velocity nodes", "the keys of velocity_grid",
            plan.geometry.axisymmetric ? "raise velocity_grid.nodes and velocity_grid.angles"
                                       : "raise velocity_grid.nodes"};
  }
  if (largest == error.collisions && plan.linear)
    return {"the collision operator's degree", "collision.degree and velocity_grid.nodes",
            "raise collision.degree"};
  if (largest == error.collisions) {
    return {"the collision operator's modes and directions",
            "the keys of velocity_grid, and collision.directions, tolerance and terms",
            "raise velocity_grid.modes and collision.directions"};
  }
  if (largest == error.time) {
    return {"the time step", "solve.time_step and solve.tolerance",
            "set a shorter solve.time_step"};
  }
  if (plan.solve.method == Method::strang) {
    return {"the mesh and the time step",
            "the domain's cells and edges, solve.time_step and solve.step_control",
            "raise domain.x.cells (and y, z) above those in the result's case.yaml"};
  }
  if (plan.geometry.cells) {
    return {"the mesh", "domain.meshing and solve.order",
            "add `all` to domain.meshing.refine in the result's case.yaml"};
  }
  return {"the mesh", "the domain's cells and edges, and solve.order",
          "add to the edges in the result's case.yaml"};
}

}  // namespace

std::optional<std::string> accuracy_warning(const Plan& plan) {
  const ErrorEstimate& error = plan.error;
  if (error.state == ErrorEstimate::State::unknown) {
    return "the discretisation error is not known, because a trial run with a model operator "
           "failed; check this result with `rarefy converge`";
  }
  if (error.state != ErrorEstimate::State::known || error.total() <= plan.accuracy.error)
    return std::nullopt;
  const Cause cause = largest_cause(plan);
  std::string remedy = fmt::format("refining further would take long; to do so, {}", cause.remedy);
  if (error.obstacle == ErrorEstimate::Obstacle::pinned) {
    remedy = fmt::format("remove {}, so that the run can choose them", cause.keys);
  } else if (error.obstacle == ErrorEstimate::Obstacle::memory) {
    remedy =
        "refining further needs too much memory; cut the domain at a specular plane of symmetry, "
        "or make it smaller";
  }
  return fmt::format(
      "the discretisation error is about {:g}%, above the {:g}% that `accuracy` promises, and "
      "is largest in {}. It comes mostly from {}; {}",
      100 * error.rounded(), 100 * plan.accuracy.error,
      quantity_names.at(static_cast<std::size_t>(error.worst)), cause.part, remedy);
}

}  // namespace rarefy
