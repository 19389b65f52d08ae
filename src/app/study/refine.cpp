#include "app/study/refine.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/fft/transform.hpp"
#include "physics/velocity/grid.hpp"
#include "setup/case/survey.hpp"

namespace rarefy {
namespace {

/// The case file's own limits.
constexpr int most_directions = 32, most_terms = 12, most_angles = 64;
/// The levels M that an adaptive run is taken to have reached: a flow in time, and a uniform gas.
constexpr int unsteady_level = 8, uniform_level = 16;
constexpr int least_refined_level = 8;
constexpr double tolerance_factor = 10;

void double_the_steps(SolveSettings& solve) {
  if (!solve.max_iterations) return;
  solve.max_iterations = 2 * std::min(*solve.max_iterations, std::numeric_limits<int>::max() / 2);
}

Refinement tighter_tolerance(Case problem) {
  const double before = *problem.solve.tolerance;
  problem.solve.tolerance = before / tolerance_factor;
  double_the_steps(problem.solve);
  return {"iteration", fmt::format("tolerance {:g} to {:g}", before, before / tolerance_factor),
          problem};
}

Refinement split_cells(Case problem) {
  if (problem.unstructured()) {
    problem.meshing.refinements.emplace_back();
    return {"space", "each cell in four", problem};
  }
  std::vector<std::size_t> before, after;
  const Survey survey(problem);
  for (const int a : survey.varying) {
    std::vector<double>& edges = problem.axes[a].edges;
    std::vector<double> split{edges.front()};
    for (std::size_t i = 1; i < edges.size(); ++i) {
      split.insert(split.end(), {std::midpoint(edges[i - 1], edges[i]), edges[i]});
    }
    before.push_back(edges.size() - 1);
    after.push_back(split.size() - 1);
    edges = split;
  }
  return {"space", fmt::format("cells {} to {}", fmt::join(before, "x"), fmt::join(after, "x")),
          problem};
}

/// The box's error falls as a Gaussian of its width, and the modes' as one of 1 / spacing. The
/// nodes keep in step with the modes, since too few for them are unstable.
Refinement richer_velocities(Case problem) {
  constexpr double wider = 1.15, closer = 1.12;
  VelocitySettings& grid = problem.velocity_grid;
  const int d = problem.gas.dimensions();
  const std::array<int, 3> before = *grid.modes;
  std::string obstacle;
  for (int a = 0; a < d; ++a) {
    const double wanted = wider * closer * before[a];
    const auto quick = std::lower_bound(quick_sizes.begin(), quick_sizes.end(), wanted);
    const int modes =
        quick != quick_sizes.end() ? *quick : 8 * static_cast<int>(std::ceil(wanted / 8));
    int& nodes = (*grid.nodes)[a];
    const int more_nodes = (nodes * modes + before[a] - 1) / before[a];
    if (modes > max_axis_nodes || 2 * nodes >= max_axis_nodes) {
      obstacle = "the velocity grid is already as large as it can be";
    }
    nodes = std::min(more_nodes, max_axis_nodes / 2);
    (*grid.modes)[a] = modes;
    (*grid.half_width)[a] *= wider;
  }
  if (grid.box_reach) grid.box_reach = std::min(*grid.box_reach * wider, 20.0);
  if (grid.box_spacing) grid.box_spacing = std::max(*grid.box_spacing / closer, 0.1);
  std::string change = fmt::format(
      "modes {} to {}, in a box {:.0f}% wider", fmt::join(before.begin(), before.begin() + d, "x"),
      fmt::join(grid.modes->begin(), grid.modes->begin() + d, "x"), 100 * (wider - 1));
  if (std::optional<int>& angles = grid.angles) {
    const int more = std::min(static_cast<int>(std::ceil(wider * closer * *angles)), most_angles);
    change += fmt::format("; angles {} to {}", *angles, more);
    angles = more;
  }
  if (std::optional<int>& terms = problem.collision.terms) {
    const int more = std::min(*terms + 2, most_terms);
    change += fmt::format("; terms {} to {}", *terms, more);
    terms = more;
  }
  return {.name = "velocity", .change = change, .refined = problem, .obstacle = obstacle};
}

Refinement more_linear_nodes(Case problem) {
  const Survey survey(problem);
  std::array<int, 3>& nodes = *problem.velocity_grid.nodes;
  const std::array<int, 3> before = nodes;
  for (int a = 0; a < 3; ++a)
    nodes[a] =
        survey.axes[a].varies ? std::min((3 * nodes[a] + 1) / 2, max_axis_nodes / 2) : nodes[a] + 1;
  if (std::optional<int>& angles = problem.velocity_grid.angles)
    angles = std::min(*angles * 3 / 2, most_angles);
  return {"velocity", fmt::format("nodes {} to {}", fmt::join(before, "x"), fmt::join(nodes, "x")),
          problem};
}

Refinement higher_degree(Case problem) {
  const int before = *problem.collision.degree, after = std::min(before + 2, most_linear_degree);
  problem.collision.degree = after;
  return {.name = "degree",
          .change = fmt::format("degree {} to {}", before, after),
          .refined = problem,
          .obstacle = after > before ? "" : "the degree is already as high as it can be"};
}

Refinement more_directions(Case problem, const Fields& fields) {
  CollisionSettings& collision = problem.collision;
  int highest = collision.directions.value_or(0);
  if (!collision.directions) {
    for (const CellState& cell : fields.cells) highest = std::max(highest, cell.directions);
    // The final state does not show the levels that a flow needed on its way there.
    if (!problem.solve.steady && problem.accuracy != Accuracy::draft)
      highest = std::max(highest, unsteady_level);
    if (problem.dimensions() == 0) highest = std::max(highest, uniform_level);
  }
  // 1.5 times as many, rounded up to a multiple of 4.
  const int level = std::clamp(4 * ((3 * highest + 7) / 8), least_refined_level, most_directions);
  const std::string change =
      fmt::format("M {} to {}", collision.directions ? std::to_string(highest) : "adaptive", level);
  collision.directions = level;
  collision.tolerance.reset();
  return {.name = "directions",
          .change = change,
          .refined = problem,
          .obstacle = level > highest ? "" : "M is already as high as it can be"};
}

Refinement shorter_steps(Case problem) {
  const double before = *problem.solve.time_step;
  problem.solve.time_step = before / 2;
  if (std::optional<double>& control = problem.solve.step_control) *control /= 2;
  double_the_steps(problem.solve);
  return {"time_step", fmt::format("time step {:.4g} to {:.4g}", before, before / 2), problem};
}

/// Steps that follow their error shorten with the tolerance.
Refinement tighter_steps(const Case& problem) {
  Refinement refinement = tighter_tolerance(problem);
  refinement.name = "time_step";
  return refinement;
}

}  // namespace

std::vector<Refinement> refinements_of(const Case& planned, const Fields& fields) {
  Case base = planned;
  base.warnings.clear();
  std::vector<Refinement> all;
  if (base.solve.steady) base = all.emplace_back(tighter_tolerance(base)).refined;
  if (base.dimensions() > 0) all.push_back(split_cells(base));
  all.push_back(base.linear() ? more_linear_nodes(base) : richer_velocities(base));
  if (base.collision.model == Operator::boltzmann)
    all.push_back(base.linear() ? higher_degree(base) : more_directions(base, fields));
  if (base.solve.method == Method::sweep) return all;
  all.push_back(base.solve.time_step ? shorter_steps(base) : tighter_steps(base));
  return all;
}

}  // namespace rarefy
