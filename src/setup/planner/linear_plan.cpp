#include "setup/planner/linear_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "setup/plan/linear_sizes.hpp"
#include "setup/planner/targets.hpp"

namespace rarefy {
namespace {

/// What an accuracy asks of a linear problem, along one, two and three axes.
struct LinearTargets {
  std::array<int, 3> side_nodes, degree;
  int angles;
};

LinearTargets linear_targets(Accuracy accuracy) {
  if (accuracy == Accuracy::draft)
    return {.side_nodes = {8, 5, 4}, .degree = {5, 4, 4}, .angles = 4};
  if (accuracy == Accuracy::standard)
    return {.side_nodes = {16, 7, 5}, .degree = {7, 4, 4}, .angles = 6};
  return {.side_nodes = {24, 10, 7}, .degree = {9, 6, 6}, .angles = 8};
}

/// Half-range nodes reach 0.85 of half this many thermal speeds.
constexpr int node_span = 18;
/// Along an axis, in one, two and three dimensions.
constexpr std::array<double, 3> most_wave_cells{4000, 100, 24};

/// exp(-i wavenumber x - decay x)
struct Wave {
  double wavenumber, decay;
};

/// Viscous layers, and sound if anything squeezes or heats the gas. In free flight both fade as the
/// molecules fall out of phase.
std::vector<Wave> waves_of(const Survey& survey, const Plan& plan) {
  constexpr double dephasing = 0.15, absorption = 0.4;
  const double omega = plan.linear->omega(), speed = plan.scales.slowest_gas();
  if (omega == 0) return {};
  const double period = omega * plan.scales.shortest_time;
  const double viscous = omega / speed * std::sqrt(1 + 1 / period);
  std::vector<Wave> waves{
      {viscous, viscous * std::lerp(dephasing, std::sqrt(0.5), 1 / (1 + period))}};
  const bool squeezes =
      std::ranges::any_of(survey.varying, [&](int a) { return survey.axes[a].moves; }) ||
      std::ranges::any_of(survey.walls, &Oscillation::heats, &Wall::oscillation);
  const GasState& rest = plan.first_state();
  const double sound = omega / plan.gas.sound_speed(rest.temperature, rest.composition);
  if (squeezes) waves.push_back({sound, sound * std::min(absorption * period, dephasing)});
  return waves;
}

/// The radians that a cell may span. Its error goes as their power order + 1.
double cell_phase(const Case& problem, int order) {
  return (order + 1) * std::pow(15 * targets_of(problem.accuracy).error, 1.0 / (order + 1));
}

/// Adds the edges of [from, to] after its first. width(x) is the most that a cell may have there.
template <class Width>
void add_resolving(double from, double to, const Width& width, std::vector<double>& edges) {
  const double middle = (from + to) / 2;
  const auto [least, most] = std::minmax({width(from), width(middle), width(to)});
  if (to - from > least && most > 1.5 * least) {
    add_resolving(from, middle, width, edges);
    add_resolving(middle, to, width, edges);
    return;
  }
  const int count = static_cast<int>(std::clamp(std::ceil((to - from) / least), 1.0, 1e5));
  for (int i = 1; i <= count; ++i) edges.push_back(std::lerp(from, to, 1.0 * i / count));
}

void doubt_sound(double excess, Plan& plan) {
  plan.warnings.push_back(fmt::format(
      "the domain spans too many waves: its cells are {:.2g} times too wide for them, and damp the "
      "sound; solve a smaller part of it, within a `vessel`, or give it more cells",
      excess));
}

int cross_nodes(int degree) { return std::max(2, (degree + 1) / 2); }

void set_cross_nodes(int count, double speed, AxisShape& shape) {
  shape.modes = 2 * count;
  shape.half_width = count * speed;
}

}  // namespace

LinearPlan linear_plan(const Case& problem, const Survey& survey) {
  LinearPlan plan{.frequency = problem.solve.frequency.value_or(0), .duct = problem.duct};
  const auto moving = std::ranges::find(survey.axes, true, &AxisSurvey::moves);
  const int axis = static_cast<int>(moving - survey.axes.begin());
  const bool alone = std::ranges::count(survey.axes, true, &AxisSurvey::moves) == 1 &&
                     std::ranges::none_of(survey.walls, &Oscillation::heats, &Wall::oscillation);
  if (alone && !moving->varies && problem.velocity_grid.symmetry &&
      !(problem.axisymmetric && axis == 2))
    plan.odd_axis = axis;
  return plan;
}

TransientWidths wave_widths(const Case& problem, const Survey& survey, const Plan& plan,
                            int order) {
  const std::vector<Wave> waves = waves_of(survey, plan);
  TransientWidths widths;
  if (waves.empty()) return widths;
  widths.at_wall = cell_phase(problem, order) / waves[0].wavenumber;
  if (waves.size() == 1) return widths;
  const double extent = plan.scales.horizon * plan.scales.coldest;
  const double reach = std::min(extent, 1 / waves[1].decay);
  widths.anywhere = std::max(cell_phase(problem, order) / waves[1].wavenumber * extent / reach,
                             extent / most_wave_cells[1]);
  return widths;
}

void resolve_waves(const Case& problem, const Survey& survey, Plan& plan) {
  const std::vector<Wave> waves = waves_of(survey, plan);
  const int order = plan.solve.order;
  double excess = 1;
  for (const int a : survey.varying) {
    if (problem.axes[a].cells || !problem.axes[a].edges.empty()) continue;
    double slack = 1;
    const auto width = [&](double x) {
      double distance = unbounded, least = unbounded;
      for (const double place : survey.axes[a].breaks)
        distance = std::min(distance, std::abs(x - place));
      for (const auto& [wavenumber, decay] : waves)
        least =
            std::min(least, std::exp(std::min(decay * distance / (order + 1), 99.0)) / wavenumber);
      return slack * cell_phase(problem, order) * least;
    };
    const std::vector<double> given = plan.geometry.edges[a];
    std::vector<double>& edges = plan.geometry.edges[a];
    while (true) {
      edges = {given[0]};
      for (std::size_t i = 1; i < given.size(); ++i)
        add_resolving(given[i - 1], given[i], width, edges);
      if (static_cast<double>(edges.size() - given.size()) <=
          most_wave_cells[survey.varying.size() - 1])
        break;
      slack *= 1.5;
    }
    excess = std::max(excess, slack);
  }
  if (excess > 2) doubt_sound(excess, plan);
}

void plan_linear_nodes(const Case& problem, const Survey& survey, Plan& plan) {
  const LinearTargets targets = linear_targets(problem.accuracy);
  const VelocitySettings& given = problem.velocity_grid;
  const std::size_t kind = survey.varying.size() - 1;
  const double speed = plan.gas.thermal_speed(plan.first_state().temperature);
  // The heat flux is odd in v, so only an odd degree adds a term to it.
  const bool warms =
      problem.duct || std::ranges::any_of(survey.walls, &Oscillation::heats, &Wall::oscillation);
  // Stokes's drag is all viscosity, which the usual degree and angles each leave 0.2% out.
  const bool creeps =
      plan.geometry.reach.creeping > 0 && plan.geometry.reach.size > 0 && plan.scales.dense();
  const int degree = plan.linear->degree = problem.collision.degree.value_or(
      (targets.degree[kind] + (creeps ? 2 : 0)) | (warms ? 1 : 0));
  // Slow molecules bear much of a duct's flow, and grazing ones much of any between plates.
  const bool crowded = given.crowded.value_or((kind == 0 && !dephases(plan)) || problem.duct);
  for (int a = 0; a < 3; ++a) {
    const bool polar = problem.axisymmetric && a > 0;
    const int pinned = given.nodes ? (*given.nodes)[polar ? 1 : a] : 0;
    AxisShape& shape = plan.velocity.axes[a] = {
        .mirrored = !survey.axes[a].varies && !survey.axes[a].moves && given.symmetry,
        .hermite = true};
    if (!survey.axes[a].varies && !polar) {
      set_cross_nodes(pinned > 0 ? std::min(pinned, most_linear_degree) : cross_nodes(degree),
                      speed, shape);
      continue;
    }
    shape.modes = node_span;
    shape.half_width = node_span * speed / 2;
    shape.crowded = crowded;
    const int usual = targets.side_nodes[kind];
    shape.side_nodes = pinned > 0 ? pinned : crowded && kind > 0 ? usual * 3 / 2 : usual;
    if (polar) shape.angles = given.angles.value_or(targets.angles * (kind == 0 || creeps ? 2 : 1));
  }
  plan.collision = {.model = problem.collision.model};
}

Plan with_degree(Plan plan, int degree) {
  plan.linear->degree = degree;
  for (AxisShape& shape : plan.velocity.axes) {
    if (shape.side_nodes == 0)
      set_cross_nodes(std::max(cross_nodes(degree), shape.modes / 2), shape.spacing(), shape);
    else  // fewer cannot tell such polynomials apart
      shape.side_nodes = std::max(shape.side_nodes, shape.crowded ? degree + 3 : degree - 1);
  }
  return plan;
}

}  // namespace rarefy
