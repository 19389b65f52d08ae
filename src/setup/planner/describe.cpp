#include "setup/planner/describe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "physics/collision/box_size.hpp"
#include "setup/case/survey.hpp"
#include "setup/plan/cell_counts.hpp"

namespace rarefy {
namespace {

std::string span_text(double low, double high) {
  const std::string first = fmt::format("{:.4g}", low), second = fmt::format("{:.4g}", high);
  return first == second ? first : first + " to " + second;
}

std::string flow_line(const Case& problem) {
  const Survey survey(problem);
  std::vector<double> knudsen;
  double mach = 0, temperature = 0;
  Composition composition{};
  const auto see_speed = [&](const Vector& u) {
    mach = std::max(mach, std::sqrt(dot(u, u)) / problem.gas.sound_speed(temperature, composition));
  };
  for (const State& state : survey.states) {
    temperature = state.temperature;
    composition = state.composition;
    knudsen.push_back(problem.gas.mean_free_path(state.number_density, temperature, composition) /
                      problem.reference_length);
    see_speed(state.velocity);
  }
  const auto mass = [&](const State& state) { return problem.gas.mean_mass(state.composition); };
  composition = std::ranges::max(survey.states, {}, mass).composition;
  for (const Wall* wall : survey.walls) {
    temperature = wall->temperature.values[0];
    std::for_each(wall->velocity.values.begin(), wall->velocity.values.end(), see_speed);
    std::ranges::for_each(wall->oscillation.amplitude.values, see_speed);
  }
  const auto [low, high] = std::minmax_element(knudsen.begin(), knudsen.end());
  return fmt::format("Knudsen number: {}; largest Mach number: {:.4g}", span_text(*low, *high),
                     mach);
}

std::string mesh_line(const Geometry& geometry, int axis) {
  const std::vector<double>& edges = geometry.edges[axis];
  std::vector<double> widths;
  for (std::size_t i = 1; i < edges.size(); ++i) widths.push_back(edges[i] - edges[i - 1]);
  const auto [low, high] = std::minmax_element(widths.begin(), widths.end());
  return fmt::format("mesh in {}: {} cell{}, {} wide{}", axis_names[axis], widths.size(),
                     widths.size() == 1 ? "" : "s", span_text(*low, *high),
                     std::ranges::count(geometry.varying, axis) > 0
                         ? ""
                         : "; nothing varies along it, so one cell is solved");
}

std::string cells_line(const Geometry& geometry) {
  const CellMesh& mesh = *geometry.cells;
  std::vector<double> sides;
  int triangles = 0, quadrilaterals = 0;
  for (const CellMesh::Cell& cell : mesh.cells) {
    if (cell.outside) continue;
    ++(cell.triangle() ? triangles : quadrilaterals);
    for (int k = 0; k < 4; ++k) {
      const Point &from = mesh.vertices[cell.corners[k]],
                  &to = mesh.vertices[cell.corners[(k + 1) % 4]];
      if (from != to) sides.push_back(std::hypot(to[0] - from[0], to[1] - from[1]));
    }
  }
  const auto [shortest, longest] = std::ranges::minmax(sides);
  return fmt::format(
      "mesh: {} quadrilaterals and {} triangles, with sides of {}, in {:.4g} by {:.4g}",
      quadrilaterals, triangles, span_text(shortest, longest),
      geometry.edges[0].back() - geometry.edges[0].front(),
      geometry.edges[1].back() - geometry.edges[1].front());
}

std::string velocity_line(const VelocityPlan& plan, int axis, bool local) {
  const AxisShape& shape = plan.axes[axis];
  const std::string stretch =
      shape.stretch > 0 ? fmt::format("; stretched by {:g}", shape.stretch) : "";
  if (shape.angles > 0) {
    return fmt::format("velocity grid across x: {} rings to {:.4g}, of {} angles a quadrant{}{}",
                       shape.side_nodes, shape.extent(), shape.angles, stretch,
                       plan.axes[2].mirrored ? "; no swirl, so half is stored" : "");
  }
  if (shape.hermite) {
    return fmt::format("velocity grid in {}: {} {}nodes a side", axis_names[axis],
                       shape.side_nodes > 0 ? shape.side_nodes : shape.modes / 2,
                       shape.side_nodes > 0 ? "half-range " : "");
  }
  if (shape.radial) {
    return fmt::format("velocity grid across x: {} radii to {:.4g}{}; cylindrical symmetry",
                       plan.grid()[axis].size(), shape.half_width, stretch);
  }
  return fmt::format(
      "velocity grid in {}: {} {} on {:.4g} +- {:.4g}{}{}{}", axis_names[axis], shape.modes,
      local ? "nodes" : "modes", shape.centre, shape.half_width,
      shape.side_nodes > 0 ? fmt::format("; {} half-range nodes a side", shape.side_nodes) : "",
      stretch, shape.mirrored ? "; mirrored, so half is stored" : "");
}

std::string species_line(const Mixture& gas) {
  std::string line;
  for (int s = 0; s < gas.size(); ++s) {
    line +=
        fmt::format("{} {:.4g} for {}", s > 0 ? "," : "", gas.swiftness(s), gas.species()[s].name);
  }
  return fmt::format("velocity grids: each species has those nodes, at speeds times{}", line);
}

}  // namespace

std::vector<std::string> describe_plan(const Case& problem, const Plan& plan) {
  std::vector<std::string> lines{flow_line(problem)};
  const double kelvin = plan.gas.temperature_of(1);
  lines.push_back("expected temperatures: " + span_text(kelvin * square(plan.scales.coldest),
                                                        kelvin * square(plan.scales.hottest)));
  if (plan.geometry.cells) {
    lines.push_back(cells_line(plan.geometry));
  } else {
    for (int a = 0; a < problem.dimensions(); ++a) lines.push_back(mesh_line(plan.geometry, a));
  }
  if (const double outside = cell_count(plan.geometry) - drawn_cell_count(plan.geometry);
      outside > 0)
    lines.push_back(fmt::format("beyond the vessels' faces: about {:.0f} more cells", outside));
  const int factors = problem.axisymmetric ? 2 : plan.velocity.grid().factors();
  const BoxPlan& boxes = plan.collision.boxes;
  for (int a = 0; a < factors; ++a) lines.push_back(velocity_line(plan.velocity, a, boxes.local));
  if (plan.gas.size() > 1) lines.push_back(species_line(plan.gas));
  if (boxes.local && plan.collision.model == Operator::boltzmann) {
    lines.push_back(fmt::format("collisions: a box for each cell, of {} modes an axis or more",
                                box_modes(boxes, 1)));
  }
  const SolvePlan& solve = plan.solve;
  if (plan.linear) {
    lines.push_back(fmt::format(
        "solver: the linearised equation {}, on cells of order {}, to a tolerance of {:g}",
        problem.duct
            ? "on the duct's cross-section"
            : fmt::format(
                  "at omega tau = {:.3g}",
                  plan.linear->omega() == 0 ? 0 : plan.linear->omega() * plan.scales.shortest_time),
        solve.order, solve.tolerance));
  } else if (solve.method == Method::sweep) {
    lines.push_back(
        fmt::format("solver: steady sweeps on cells of order {}, to a tolerance of {:g}",
                    solve.order, solve.tolerance));
  } else if (solve.method == Method::implicit) {
    lines.push_back(fmt::format(
        "solver: implicit steps {} on cells of order {}, to a tolerance of {:g}",
        solve.time_step > 0 ? fmt::format("of {:.4g}", solve.time_step) : "that follow their error",
        solve.order, solve.tolerance));
  } else if (solve.step_control > 0) {
    lines.push_back(fmt::format(
        "solver: Strang splitting with a time step that follows the gas, of at most {:.4g}",
        solve.time_step));
  } else {
    lines.push_back(fmt::format(
        "solver: Strang splitting with a time step of {:.4g}, {}", solve.time_step,
        solve.steady
            ? "until steady"
            : fmt::format("{:.0f} steps", std::ceil(solve.end_time / solve.time_step - 1e-9))));
  }
  return lines;
}

}  // namespace rarefy
