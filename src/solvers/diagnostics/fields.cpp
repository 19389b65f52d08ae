#include "solvers/diagnostics/fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

/// The mean of the cell's polynomial over one of its equal parts.
MomentVector part_mean(const Discretisation& space, const MomentVector* points,
                       const std::array<int, 3>& part, int parts,
                       const std::vector<double>& shapes) {
  const Element& element = space.element;
  MomentVector mean{};
  for (int point = 0; point < element.points(); ++point) {
    double weight = 1;
    for (const int a : space.mesh.axes())
      weight *= shapes[element.place(point, a) * parts + part[a]];
    for (int j = 0; j < moment_count; ++j) mean[j] += weight * points[point][j];
  }
  return mean;
}

}  // namespace

CellState cell_state(const MomentBasis& basis, const Gas& gas, const MomentVector& m) {
  CellState cell;
  cell.number_density = m[0];
  if (m[0] == 0) return cell;
  const Macro state = basis.macro(m);
  const Fluxes own = basis.fluxes(m, state.velocity);
  const auto& p = own.momentum_flux;
  cell.velocity = state.velocity;
  cell.temperature = state.theta * gas.mass / gas.boltzmann;
  cell.pressure = state.density * gas.mass * state.theta;
  cell.stress = {p[0][0], p[1][1], p[2][2], p[0][1], p[1][2], p[0][2]};
  cell.heat_flux = own.energy_flux;
  for (double& value : cell.stress) value *= gas.mass;
  for (double& value : cell.heat_flux) value *= gas.mass;
  return cell;
}

Fields fields_of(const Plan& plan, const Discretisation& space, const MomentBasis& basis,
                 Moments moments, const CollisionEffort& effort, double time) {
  const Element& element = space.element;
  const int parts = plan.output.subdivisions;
  std::vector<double> shapes;
  for (int place = 0; place < element.side(); ++place) {
    for (int part = 0; part < parts; ++part) {
      shapes.push_back(element.shape(place, 1.0 * part / parts, (part + 1.0) / parts));
    }
  }
  Fields fields{time, {}, {}};
  for (int a = 0; a < space.mesh.dimensions(); ++a) {
    const std::vector<double>& edges = plan.geometry.edges[a];
    const int split = element.stride(a) > 0 ? parts : 1;
    fields.edges.push_back({edges.front()});
    for (std::size_t i = 1; i < edges.size(); ++i) {
      for (int part = 1; part <= split; ++part) {
        fields.edges[a].push_back(std::lerp(edges[i - 1], edges[i], 1.0 * part / split));
      }
    }
  }
  fields.cells.resize(fields.count(0) * fields.count(1) * fields.count(2));
  for (std::size_t row = 0; row < fields.cells.size(); ++row) {
    std::array<int, 3> index{}, part{};
    std::size_t rest = row;
    for (int a = 0; a < 3; rest /= fields.count(a++)) {
      if (element.stride(a) == 0) continue;
      index[a] = static_cast<int>(rest % fields.count(a)) / parts;
      part[a] = static_cast<int>(rest % fields.count(a)) % parts;
    }
    const std::ptrdiff_t first = std::ptrdiff_t{element.points()} * space.mesh.cell_at(index);
    CellState& cell = fields.cells[row];
    if (first < 0) {
      cell.solid = true;
      continue;
    }
    cell = cell_state(basis, plan.gas, part_mean(space, &moments[first], part, parts, shapes));
    if (parts > 1 && !(cell.number_density > 0 && cell.temperature > 0)) {
      // A polynomial can overshoot at the edge of a shadow; the cell's mean cannot.
      cell = cell_state(basis, plan.gas,
                        part_mean(space, &moments[first], {}, 1, element.rule().weights));
    }
    const auto most = [&](const std::vector<double>& values) {
      return static_cast<int>(std::ranges::max(std::span(values).subspan(first, element.points())));
    };
    cell.directions = most(effort.directions);
    cell.modes = most(effort.modes);
  }
  return fields;
}

std::string place_text(const Discretisation& space, int point) {
  if (space.mesh.dimensions() == 0) return "the only cell";
  const Vector place = space.position(point);
  std::string index, coordinates;
  for (int a = 0; a < space.mesh.dimensions(); ++a) {
    const char* comma = a > 0 ? ", " : "";
    index += fmt::format("{}{}", comma, space.mesh.cells()[space.cell_of(point)].index[a]);
    coordinates += fmt::format("{}{} = {:.6g}", comma, axis_names[a], place[a]);
  }
  return fmt::format("cell {} ({})", index, coordinates);
}

}  // namespace rarefy
