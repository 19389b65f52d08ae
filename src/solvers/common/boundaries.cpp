#include "solvers/common/boundaries.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "physics/boundary/facing.hpp"

namespace rarefy {
namespace {

/// Normals that are this close share their tables.
constexpr double same_normal = 1e-12;
/// A curved face is searched in this many pieces for the places where a profile bends.
constexpr int face_pieces = 8;

/// The line through a boundary point along which a profile varies, from 0 to 1 across its face.
class FaceLine {
 public:
  FaceLine(const Discretisation& space, int boundary, int axis)
      : space_(space),
        cell_(space.face_of(boundary).cell),
        axis_(axis),
        along_(space.mesh.rectilinear() ? axis : 1 - space.face_of(boundary).axis),
        at_(space.boundary_coordinates(boundary)),
        varies_(along_ != space.face_of(boundary).axis && space.element.stride(along_) > 0) {}

  /// The axis of the cell's unit box.
  [[nodiscard]] int along() const { return along_; }
  [[nodiscard]] Vector place(double x) const { return image(x).place; }
  /// Proportional to the face's area for each unit of x.
  [[nodiscard]] double area(double x) const {
    const Mesh::Image here = image(x);
    const Vector& slope = here.slopes[along_];
    return (space_.mesh.rectilinear() ? 1 : std::hypot(slope[0], slope[1])) *
           (space_.mesh.axisymmetric() ? here.place[1] : 1);
  }

  /// Where, between its ends, its coordinate in space takes one of these values; ascending.
  [[nodiscard]] std::vector<double> crossings(const std::vector<double>& points) const {
    std::vector<double> found;
    if (!varies_) return found;
    for (const double point : points) {
      if (space_.mesh.rectilinear()) {
        const double low = space_.mesh.low(cell_, axis_), width = space_.mesh.width(cell_, axis_);
        if (point > low && point < low + width) found.push_back((point - low) / width);
        continue;
      }
      const auto beyond = [&](double x) { return place(x)[axis_] > point; };
      for (int piece = 0; piece < face_pieces; ++piece) {
        double from = 1.0 * piece / face_pieces, to = from + 1.0 / face_pieces;
        const bool first = beyond(from);
        if (first == beyond(to)) continue;
        while (to - from > 1e-13) (beyond((from + to) / 2) == first ? from : to) = (from + to) / 2;
        if (from > 0 && to < 1) found.push_back(from);
      }
    }
    std::ranges::sort(found);
    return found;
  }

 private:
  [[nodiscard]] Mesh::Image image(double x) const {
    Vector at = at_;
    at[along_] = x;
    return space_.image(cell_, at);
  }

  const Discretisation& space_;
  int cell_, axis_, along_;
  Vector at_;
  bool varies_;
};

/// A wall's profile at a boundary point, as the face's polynomial has it: the projection, so that a
/// feature between the points keeps its integral. It is flattened where it would overshoot.
template <class Value, class Component>
double projected(const WallProfile<Value>& profile, Component component,
                 const Discretisation& space, int boundary) {
  const Element& element = space.element;
  const FaceLine line(space, boundary, profile.axis);
  std::vector<double> corners = line.crossings(profile.points);
  if (corners.empty()) return component(value_at(profile, space.boundary_position(boundary)));
  corners.insert(corners.begin(), 0);
  corners.push_back(1);

  const auto value = [&](double x) { return component(value_at(profile, line.place(x))); };
  const Quadrature& rule = element.rule();
  std::vector<double> values(element.side()), areas(values);
  Range range{value(0), value(0)};
  double mean = 0, whole = 0;
  for (std::size_t k = 1; k < corners.size(); ++k) {
    range = {std::min(range.from, value(corners[k])), std::max(range.to, value(corners[k]))};
    for (int q = 0; q < element.side(); ++q) {
      const double x = std::lerp(corners[k - 1], corners[k], rule.nodes[q]);
      const double area = (corners[k] - corners[k - 1]) * rule.weights[q] * line.area(x);
      const double part = area * value(x);
      range = {std::min(range.from, value(x)), std::max(range.to, value(x))};
      mean += part;
      whole += area;
      for (int i = 0; i < element.side(); ++i) {
        values[i] += part * element.shape(i, x, x) / rule.weights[i];
        areas[i] += area * element.shape(i, x, x) / rule.weights[i];
      }
    }
  }
  if (!space.mesh.rectilinear() || space.mesh.axisymmetric()) {
    mean /= whole;
    for (int i = 0; i < element.side(); ++i) values[i] /= areas[i];
  }
  double kept = 1;
  for (const double v : values) {
    const double bounded = std::clamp(v, range.from, range.to);
    if (bounded != v && v != mean) kept = std::min(kept, std::abs((bounded - mean) / (v - mean)));
  }
  const int own = element.place(space.point_behind(boundary, 0) % element.points(), line.along());
  return std::lerp(mean, values[own], kept);
}

WallPoint projected(const WallProfile<double>& temperature, const WallProfile<Vector>& velocity,
                    const Discretisation& space, int boundary) {
  WallPoint point;
  point.temperature = projected(
      temperature, [](double value) { return value; }, space, boundary);
  for (int a = 0; a < 3; ++a) {
    point.velocity[a] = projected(
        velocity, [a](const Vector& value) { return value[a]; }, space, boundary);
  }
  return point;
}

WallPoint wall_at(const Condition& condition, const Discretisation& space, int boundary) {
  if (condition.type != BoundaryType::wall) return {};
  return projected(condition.wall.temperature, condition.wall.velocity, space, boundary);
}

/// A state that the gas takes somewhere. A mirror that does not take nodes to nodes is exact there,
/// so its error is in proportion to the flow's signal, however weak that is.
WallPoint usual_state(const Plan& plan, const Discretisation& space) {
  const GasState& initial = plan.first_state();
  WallPoint state{initial.temperature, initial.velocity};
  for (int b = 0; b < space.boundary_points() && plan.solve.steady; ++b) {
    const Condition& condition = space.mesh.surfaces()[space.face_of(b).surface].condition;
    if (is_opening(condition.type) || condition.type == BoundaryType::inflow)
      return {condition.state.temperature, condition.state.velocity};
    if (condition.type == BoundaryType::wall && condition.wall.accommodates())
      state = wall_at(condition, space, b);
  }
  return state;
}

bool is_mirror(const Condition& condition) {
  return condition.type == BoundaryType::specular ||
         (condition.type == BoundaryType::wall && !condition.wall.accommodates() &&
          condition.wall.outgassing == 0);
}

}  // namespace

double supply_of(const Condition& condition, const Mixture& gas, int species) {
  const auto molecules = [&](double mass, const Composition& fractions) {
    return mass / gas.mean_mass(fractions) * fractions[species];
  };
  if (condition.type == BoundaryType::inflow)
    return molecules(condition.mass_flux, condition.state.composition);
  if (condition.type == BoundaryType::wall)
    return molecules(condition.wall.outgassing, condition.wall.outgassed);
  return 0;
}

Boundaries make_boundaries(const Plan& plan, const Discretisation& space, const PhaseSpace& phase) {
  Boundaries boundaries(phase.species());
  for (std::vector<Boundary>& own : boundaries) own.reserve(space.boundary_points());
  std::map<Vector, std::vector<std::shared_ptr<const Facing>>> facings;
  // Most points are like an earlier one, and a copy is far quicker than a fit.
  std::map<std::tuple<int, Vector, double, Vector>, int> known;
  const WallPoint usual = usual_state(plan, space);
  for (int b = 0; b < space.boundary_points(); ++b) {
    const Mesh::Face& face = space.face_of(b);
    const Condition& condition = space.mesh.surfaces()[face.surface].condition;
    const WallPoint wall = wall_at(condition, space, b);
    const Vector normal = space.normal(b);
    // Along a straight wall the normals differ by rounding.
    Vector rounded = normal;
    for (double& value : rounded) value = std::round(value / same_normal);
    const auto [like, fresh] =
        known.try_emplace({face.surface, rounded, wall.temperature, wall.velocity}, b);
    if (!fresh) {
      for (std::vector<Boundary>& own : boundaries) own.push_back(own[like->second]);
      continue;
    }
    std::vector<std::shared_ptr<const Facing>>& shared = facings[rounded];
    for (int s = 0; s < phase.species(); ++s) {
      if (std::ssize(shared) == s)
        shared.push_back(std::make_shared<Facing>(phase[s].grid, normal));
      const bool interpolates = is_mirror(condition) && !shared[s]->symmetric();
      Boundary& made = boundaries[s].emplace_back(shared[s], plan.gas[s], condition,
                                                  interpolates ? usual : wall, s);
      if (const double supply = supply_of(condition, plan.gas, s); supply > 0)
        made.hold_net_outflow(-supply);
      const bool drifts =
          condition.type == BoundaryType::pressure || condition.type == BoundaryType::inflow;
      if (drifts && phase.species() > 1)
        made.limit_speed(
            plan.gas.sound_speed(condition.state.temperature, condition.state.composition));
      if (!plan.shock || s != anchoring_species(plan)) continue;
      // Ends that pass exactly the upstream flow keep the mass between them, and so the shock's
      // place.
      const GasState& upstream = plan.shock_end(0);
      made.hold_net_outflow(outward(face.side) * upstream.number_density * upstream.composition[s] *
                            upstream.velocity[0]);
    }
  }
  return boundaries;
}

WallPoint swing_at(const Discretisation& space, int boundary) {
  const Oscillation& own =
      space.mesh.surfaces()[space.face_of(boundary).surface].condition.wall.oscillation;
  return projected(own.temperature, own.amplitude, space, boundary);
}

void set_time(Boundaries& boundaries, double time) {
  for (std::vector<Boundary>& own : boundaries) {
    for (Boundary& boundary : own) boundary.set_time(time);
  }
}

}  // namespace rarefy
