#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "solvers/diagnostics/figures.hpp"

namespace rarefy {
namespace {

CellState cell_state(const Domain& domain, const MomentVector& m) {
  CellState cell;
  cell.number_density = m[0];
  if (m[0] == 0) return cell;
  const Gas& gas = domain.problem.gas;
  const Macro state = domain.basis.macro(m);
  const Fluxes own = domain.basis.fluxes(m, state.velocity);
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

/// The mean of the cell's polynomial over one of its equal parts.
MomentVector part_mean(const Domain& domain, const MomentVector* points,
                       const std::array<int, 3>& part, int parts,
                       const std::vector<double>& shapes) {
  const Element& element = domain.element;
  MomentVector mean{};
  for (int point = 0; point < element.points(); ++point) {
    double weight = 1;
    for (const int a : domain.mesh.axes())
      weight *= shapes[element.place(point, a) * parts + part[a]];
    for (int j = 0; j < moment_count; ++j) mean[j] += weight * points[point][j];
  }
  return mean;
}

}  // namespace

Fields fields_of(const Domain& domain, const std::vector<MomentVector>& moments,
                 const std::vector<double>& levels, double time) {
  const Element& element = domain.element;
  const int parts = element.side() > 1 ? domain.problem.output.subdivisions.value_or(1) : 1;
  std::vector<double> shapes;
  for (int place = 0; place < element.side(); ++place) {
    for (int part = 0; part < parts; ++part) {
      shapes.push_back(element.shape(place, 1.0 * part / parts, (part + 1.0) / parts));
    }
  }
  Fields fields{time, {}, {}};
  for (int a = 0; a < domain.problem.dimensions(); ++a) {
    const std::vector<double>& edges = domain.problem.axes[a].edges;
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
    const std::ptrdiff_t first = std::ptrdiff_t{element.points()} * domain.mesh.cell_at(index);
    CellState& cell = fields.cells[row];
    if (first < 0) {
      cell.solid = true;
      continue;
    }
    cell = cell_state(domain, part_mean(domain, &moments[first], part, parts, shapes));
    if (parts > 1 && !(cell.number_density > 0 && cell.temperature > 0)) {
      // A polynomial can overshoot at the edge of a shadow; the cell's mean cannot.
      cell = cell_state(domain, part_mean(domain, &moments[first], {}, 1, element.rule().weights));
    }
    const auto own_levels = levels.begin() + first;
    cell.directions =
        static_cast<int>(*std::max_element(own_levels, own_levels + element.points()));
  }
  return fields;
}

std::string place_text(const Domain& domain, int point) {
  if (domain.problem.dimensions() == 0) return "the only cell";
  const Vector place = domain.position(point);
  std::string index, coordinates;
  for (int a = 0; a < domain.problem.dimensions(); ++a) {
    const char* comma = a > 0 ? ", " : "";
    index +=
        fmt::format("{}{}", comma, domain.mesh.cells()[point / domain.element.points()].index[a]);
    coordinates += fmt::format("{}{} = {:.6g}", comma, axis_names[a], place[a]);
  }
  return fmt::format("cell {} ({})", index, coordinates);
}

std::vector<DistributionSample> sample_distributions(const Domain& domain, const Distribution& f) {
  std::vector<DistributionSample> samples;
  for (const Vector& wanted : domain.problem.output.distributions) {
    int nearest = 0;
    double least = std::numeric_limits<double>::infinity();
    for (int point = 0; point < domain.points(); ++point) {
      double distance = 0;
      for (const int a : domain.mesh.axes())
        distance += square(domain.position(point)[a] - wanted[a]);
      if (distance < least) nearest = point;
      least = std::min(least, distance);
    }
    const bool held = domain.slabs.holds(nearest / domain.element.points());
    const std::vector<double> row = domain.ranks.join(
        held ? std::span(&f(nearest - domain.first_point(), 0), f.extent(1)) : std::span<double>());

    DistributionSample& sample = samples.emplace_back();
    sample.position = domain.position(nearest);
    std::array<std::vector<int>, 3> kept;
    for (int a = 0; a < 3; ++a) {
      const VelocityAxis& axis = domain.grid[a];
      const bool folded = axis.shape.mirrored && axis.shape.modes > 1;
      for (int i = folded ? -axis.size() : 0; i < axis.size(); ++i) {
        kept[a].push_back(i < 0 ? -1 - i : i);
        sample.nodes[a].push_back((i < 0 ? -1 : 1) * axis.nodes[kept[a].back()]);
        sample.weights[a].push_back(axis.weights[kept[a].back()] / (folded ? 2 : 1));
      }
    }
    for (const int k : kept[2]) {
      for (const int j : kept[1]) {
        for (const int i : kept[0]) {
          sample.f.push_back(row[(i * domain.grid[1].size() + j) * domain.grid[2].size() + k]);
        }
      }
    }
  }
  return samples;
}

}  // namespace rarefy
