#include "setup/case/survey.hpp"

#include <algorithm>
#include <cmath>

#include "setup/case/guesses.hpp"
#include "setup/case/shapes.hpp"
#include "setup/case/start.hpp"

namespace rarefy {
namespace {

/// Edges closer than this share of an axis are one.
constexpr double same_edge = 1e-9;

bool has_end(const Case& problem, int axis, BoundaryType type) {
  const auto is_one = [&](const Patch& patch) {
    return patch.type == type && (!problem.mesh || type != BoundaryType::periodic ||
                                  periodic_across(patch, axis, problem));
  };
  return std::ranges::any_of(patches_toward(problem, axis, 0), is_one) ||
         std::ranges::any_of(patches_toward(problem, axis, 1), is_one);
}

bool moves_along(const Case& problem, const Survey& survey, int axis) {
  bool moves = problem.acceleration[axis] != 0 || (problem.start && problem.start->moves[axis]);
  for (const State& state : survey.states) moves = moves || state.velocity[axis] != 0;
  for (const Wall* wall : survey.walls) {
    for (const auto* profile : {&wall->velocity, &wall->oscillation.amplitude}) {
      for (const Vector& velocity : profile->values) moves = moves || velocity[axis] != 0;
    }
  }
  return moves || (problem.duct && problem.duct->axis() == axis);
}

bool uniform_along(const Case& problem, const Survey& survey, int axis) {
  if (problem.unstructured() || (problem.axisymmetric && axis == 1)) return false;
  const auto &low = problem.faces[side_index(axis, 0)], &high = problem.faces[side_index(axis, 1)];
  if (low.size() != 1 || high.size() != 1 || low[0].type != high[0].type) return false;
  const bool mirrors = low[0].type == BoundaryType::specular && !survey.axes[axis].moves;
  if (!mirrors && low[0].type != BoundaryType::periodic) return false;

  const Range& whole = problem.axes[axis].range;
  bool uniform = !problem.start || !problem.start->varies[axis];
  const auto check = [&](const Box& box) {
    const Range range = box[axis].value_or(whole);
    uniform = uniform && range.from <= whole.from && range.to >= whole.to;
  };
  for (const Region& region : problem.initial) check(region.box);
  for (const Solid& solid : problem.solids) check(solid.box);
  for (int face = 0; face < 6; ++face) {
    if (face / 2 == axis) continue;
    for (const Patch& patch : problem.faces[face]) check(patch.box);
  }
  const auto varies = [&](const auto& profile) {
    return profile.axis == axis && !profile.points.empty();
  };
  for (const Wall* wall : survey.walls) {
    uniform = uniform && !varies(wall->temperature) && !varies(wall->velocity) &&
              !varies(wall->oscillation.temperature) && !varies(wall->oscillation.amplitude);
  }
  return uniform;
}

void find_breaks(const Case& problem, int axis, AxisSurvey& found) {
  const Range& whole = problem.axes[axis].range;
  std::vector<double> points{whole.from, whole.to};
  const auto add = [&](const Box& box) {
    const Range range = box[axis].value_or(whole);
    for (const double x : {range.from, range.to}) {
      const auto near = [&](double known) {
        return std::abs(known - x) < same_edge * whole.length();
      };
      if (x > whole.from && x < whole.to && std::ranges::none_of(points, near)) points.push_back(x);
    }
  };
  for (const Solid& solid : problem.solids) add(solid.box);
  for (int face = 0; face < named_side; ++face) {
    for (const Patch& patch : problem.faces[face]) add(patch.box);
  }
  std::ranges::sort(points);
  found.breaks = points;
  for (const Region& region : problem.initial) add(region.box);
  std::ranges::sort(points);
  found.region_breaks = points;
}

/// The few points between which a profile is nearly straight, by Douglas and Peucker's rule.
void add_corners(const std::vector<double>& points, const std::vector<double>& values,
                 std::vector<double>& corners) {
  constexpr double straightness = 0.1;
  constexpr std::size_t most = 12;
  const auto [low, high] = std::ranges::minmax(values);
  if (low == high) return;
  std::vector<std::size_t> kept{0, points.size() - 1};
  while (kept.size() < most) {
    std::size_t worst = 0;
    double farthest = straightness * (high - low);
    for (std::size_t k = 1; k < kept.size(); ++k) {
      const std::size_t from = kept[k - 1], to = kept[k];
      for (std::size_t i = from + 1; i < to; ++i) {
        const double share = (points[i] - points[from]) / (points[to] - points[from]);
        const double off = std::abs(values[i] - std::lerp(values[from], values[to], share));
        if (off > farthest) worst = i;
        farthest = std::max(farthest, off);
      }
    }
    if (worst == 0) break;
    kept.insert(std::ranges::upper_bound(kept, worst), worst);
  }
  for (const std::size_t i : kept) corners.push_back(points[i]);
}

void find_corners(const Case& problem, const Survey& survey, int axis, AxisSurvey& found) {
  for (const Wall* wall : survey.walls) {
    for (const auto* motion : {&wall->velocity, &wall->oscillation.amplitude}) {
      for (int a = 0; a < 3 && motion->axis == axis && !motion->points.empty(); ++a) {
        std::vector<double> values;
        for (const Vector& velocity : motion->values) values.push_back(velocity[a]);
        add_corners(motion->points, values, found.corners);
      }
    }
    for (const auto* heat : {&wall->temperature, &wall->oscillation.temperature}) {
      if (heat->axis == axis && !heat->points.empty())
        add_corners(heat->points, heat->values, found.corners);
    }
  }
  const Range& whole = problem.axes[axis].range;
  std::erase_if(found.corners, [&](double x) { return x <= whole.from || x >= whole.to; });
}

}  // namespace

Survey::Survey(const Case& problem) : outgassed(outgassed_state(problem)) {
  for (const Region& region : problem.initial) {
    states.insert(states.end(), region.streams.begin(), region.streams.end());
  }
  const Start* start = problem.start.get();
  if (start != nullptr) states.insert(states.end(), start->states.begin(), start->states.end());
  for (const auto& face : problem.faces) {
    for (const Patch& patch : face) {
      if (admits_gas(patch)) states.push_back(patch.state);
      if (patch.type == BoundaryType::wall) walls.push_back(&patch.wall);
    }
  }
  for (const Solid& solid : problem.solids) walls.push_back(&solid.wall);
  rough_wall = std::ranges::any_of(walls, &Wall::accommodates);
  adiabatic_wall = std::ranges::any_of(walls, &Wall::adiabatic);
  sticky_wall = std::ranges::any_of(walls, [](const Wall* wall) { return wall->sticking > 0; });
  if (outgassed) states.push_back(*outgassed);

  for (int a = 0; a < 3; ++a) axes[a].moves = moves_along(problem, *this, a);
  // A result folder's fields may have none of this case's symmetries.
  const bool reduce = problem.velocity_grid.symmetry && (!problem.start_from || start != nullptr);
  for (int a = 0; a < problem.dimensions(); ++a) {
    AxisSurvey& axis = axes[a];
    const auto has = [&](BoundaryType type) { return has_end(problem, a, type); };
    const bool walled = !problem.solids.empty() || has(BoundaryType::wall);
    axis.periodic = has(BoundaryType::periodic);
    axis.opening = has(BoundaryType::reservoir) || has(BoundaryType::pressure);
    axis.vacuum = has(BoundaryType::vacuum);
    axis.outflow = has(BoundaryType::outflow);
    axis.inflow = has(BoundaryType::inflow);
    // A molecule that passes the axis turns from falling toward it to leaving it.
    axis.reflects = walled || has(BoundaryType::specular) || (problem.axisymmetric && a == 1);
    axis.jumps = !problem.shock_mach && (walled || axis.opening || axis.vacuum || axis.inflow);
    if (start != nullptr) axis.wavelength = start->wavelength[a];
    find_breaks(problem, a, axis);
    find_corners(problem, *this, a, axis);
    if (!reduce || !uniform_along(problem, *this, a)) varying.push_back(a);
  }
  if (varying.empty() && problem.dimensions() > 0) varying.push_back(0);
  for (const int a : varying) axes[a].varies = true;
}

const std::vector<Patch>& patches_toward(const Case& problem, int axis, int side) {
  return problem.faces[problem.mesh ? named_side : side_index(axis, side)];
}

std::string_view sweeps_only(const Case& problem) {
  if (problem.axisymmetric) return "an axisymmetric flow";
  if (problem.unstructured()) return problem.mesh ? "a mesh file" : "a circle or a polygon";
  const auto has_vessel = [](const auto& face) {
    return std::ranges::any_of(face, &Patch::vessel);
  };
  return std::ranges::any_of(problem.faces, has_vessel) ? "a vessel" : "";
}

Bounds bounds_of(const Box& box) {
  Bounds bounds;
  for (int a = 0; a < 3; ++a) bounds.ranges[a] = box[a].value_or(bounds.ranges[a]);
  return bounds;
}

}  // namespace rarefy
