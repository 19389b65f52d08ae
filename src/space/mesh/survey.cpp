#include "space/mesh/survey.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

bool uniform_along(const Case& problem, int axis) {
  const auto &low = problem.faces[2 * axis], &high = problem.faces[2 * axis + 1];
  if (low.size() != 1 || high.size() != 1 || low[0].type != high[0].type) return false;
  const bool mirrors = low[0].type == BoundaryType::specular && !moves_along(problem, axis);
  if (!mirrors && low[0].type != BoundaryType::periodic) return false;

  const Range& whole = problem.axes[axis].range;
  bool uniform = true;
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
  for (const Wall* wall : walls_of(problem)) {
    uniform = uniform && !varies(wall->temperature) && !varies(wall->velocity);
  }
  return uniform;
}

}  // namespace

std::vector<State> states_of(const Case& problem) {
  std::vector<State> states;
  for (const Region& region : problem.initial) {
    states.insert(states.end(), region.streams.begin(), region.streams.end());
  }
  for (const auto& face : problem.faces) {
    for (const Patch& patch : face) {
      if (is_opening(patch)) states.push_back(patch.state);
    }
  }
  return states;
}

std::vector<const Wall*> walls_of(const Case& problem) {
  std::vector<const Wall*> walls;
  for (const auto& face : problem.faces) {
    for (const Patch& patch : face) {
      if (patch.type == BoundaryType::wall) walls.push_back(&patch.wall);
    }
  }
  for (const Solid& solid : problem.solids) walls.push_back(&solid.wall);
  return walls;
}

bool moves_along(const Case& problem, int axis) {
  bool moves = problem.acceleration[axis] != 0;
  for (const State& state : states_of(problem)) moves = moves || state.velocity[axis] != 0;
  for (const Wall* wall : walls_of(problem)) {
    for (const Vector& velocity : wall->velocity.values) moves = moves || velocity[axis] != 0;
    moves = moves || (wall->oscillation && wall->oscillation->amplitude[axis] != 0);
  }
  return moves;
}

std::vector<int> varying_axes(const Case& problem) {
  std::vector<int> axes;
  const bool reduce = problem.velocity_grid.symmetry && !problem.start_from;
  for (int a = 0; a < problem.dimensions(); ++a) {
    if (!reduce || !uniform_along(problem, a)) axes.push_back(a);
  }
  if (axes.empty() && problem.dimensions() > 0) axes.push_back(0);
  return axes;
}

bool contains(const Box& box, const Vector& point) {
  for (int a = 0; a < 3; ++a) {
    if (box[a] && (point[a] < box[a]->from || point[a] > box[a]->to)) return false;
  }
  return true;
}

bool is_opening(const Patch& patch) {
  return patch.type == BoundaryType::reservoir || patch.type == BoundaryType::pressure;
}

bool has_face(const Case& problem, int axis, std::initializer_list<BoundaryType> types) {
  for (const int side : {0, 1}) {
    for (const Patch& patch : problem.faces[2 * axis + side]) {
      if (std::find(types.begin(), types.end(), patch.type) != types.end()) return true;
    }
  }
  return false;
}

bool reflects_along(const Case& problem, int axis) {
  return !problem.solids.empty() ||
         has_face(problem, axis, {BoundaryType::wall, BoundaryType::specular});
}

bool accommodates(const Wall* wall) {
  return wall->model != WallModel::maxwell || wall->accommodation > 0;
}

bool has_rough_wall(const Case& problem) {
  const std::vector<const Wall*> walls = walls_of(problem);
  return std::any_of(walls.begin(), walls.end(), accommodates);
}

Macro macro_of(const State& state, const Gas& gas) {
  return {state.number_density, state.velocity, square(gas.thermal_speed(state.temperature))};
}

Macro mixture_of(const std::vector<Macro>& parts, int dimensions) {
  Macro sum;
  for (const Macro& part : parts) sum.density += part.density;
  for (const Macro& part : parts) {
    for (int a = 0; a < 3; ++a) sum.velocity[a] += part.density / sum.density * part.velocity[a];
  }
  for (const Macro& part : parts) {
    double spread = 0;
    for (int a = 0; a < 3; ++a) spread += square(part.velocity[a] - sum.velocity[a]);
    sum.theta += part.density / sum.density * (part.theta + spread / dimensions);
  }
  return sum;
}

bool anchored(const Case& problem) {
  bool found = has_rough_wall(problem);
  for (int a = 0; a < problem.dimensions(); ++a) {
    found = found || has_face(problem, a, {BoundaryType::reservoir, BoundaryType::pressure});
  }
  return found;
}

bool jumps_along(const Case& problem, int axis) {
  return !problem.shock_mach &&
         (!problem.solids.empty() || has_face(problem, axis,
                                              {BoundaryType::wall, BoundaryType::reservoir,
                                               BoundaryType::pressure, BoundaryType::vacuum}));
}

std::vector<double> break_points(const Case& problem, int axis, bool regions) {
  const Range& whole = problem.axes[axis].range;
  const double gap = 1e-9 * (whole.to - whole.from);
  std::vector<double> points{whole.from, whole.to};
  const auto add = [&](const Box& box) {
    const Range range = box[axis].value_or(whole);
    for (const double x : {range.from, range.to}) {
      const auto near = [&](double known) { return std::abs(known - x) < gap; };
      if (x > whole.from && x < whole.to && std::none_of(points.begin(), points.end(), near)) {
        points.push_back(x);
      }
    }
  };
  for (const Solid& solid : problem.solids) add(solid.box);
  for (const auto& face : problem.faces) {
    for (const Patch& patch : face) add(patch.box);
  }
  for (std::size_t i = 0; regions && i < problem.initial.size(); ++i) add(problem.initial[i].box);
  std::sort(points.begin(), points.end());
  return points;
}

const Region& region_at(const Case& problem, const Vector& point) {
  std::size_t found = problem.initial.size() - 1;
  while (found > 0 && !contains(problem.initial[found].box, point)) --found;
  return problem.initial[found];
}

}  // namespace rarefy
