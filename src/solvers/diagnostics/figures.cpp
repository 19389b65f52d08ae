#include "solvers/diagnostics/figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rarefy {
namespace {

SurfaceLoad load_of(const Domain& domain, const MomentVector& m, int axis, int side,
                    const Patch& patch, const Vector& velocity) {
  const double outward = (2 * side - 1) * domain.problem.gas.mass;
  const Fluxes fluxes = domain.basis.fluxes(m);
  const bool closed = patch.type == BoundaryType::wall || patch.type == BoundaryType::specular;
  SurfaceLoad load;
  for (int a = 0; a < 3; ++a) load.traction[a] = outward * fluxes.momentum_flux[axis][a];
  load.mass_flux = outward * fluxes.momentum[axis];
  load.energy_flux = outward * fluxes.energy_flux[axis];
  load.heat_flux = outward * domain.basis.fluxes(m, velocity).energy_flux[axis];
  load.pressure =
      domain.problem.gas.mass *
      (closed || m[0] == 0 ? fluxes.momentum_flux[axis][axis] : m[0] * domain.basis.macro(m).theta);
  return load;
}

/// The part of a cell's face that one of its points stands for.
SurfaceElement element_at(const Domain& domain, int point, int axis, int side) {
  const int cell = point / domain.element.points();
  const std::vector<double>& weights = domain.element.rule().weights;
  SurfaceElement element;
  element.normal[axis] = 2 * side - 1;
  for (int a = 0; a < domain.problem.dimensions(); ++a) {
    double from = a == axis ? side : 0, share = a == axis ? 0 : 1;
    if (a != axis && domain.element.stride(a) > 0) {
      const int place = domain.element.place(point % domain.element.points(), a);
      from = std::accumulate(weights.begin(), weights.begin() + place, 0.0);
      share = weights[place];
    }
    element.size[a] = share * domain.mesh.width(cell, a);
    element.centre[a] = domain.mesh.low(cell, a) + (from + share / 2) * domain.mesh.width(cell, a);
  }
  return element;
}

void add_element(BoundaryFigures& figures, const SurfaceElement& element, double area) {
  figures.elements.push_back(element);
  figures.area += area;
  const auto blend = [&](double& mean, double value) {
    mean += (value - mean) * area / figures.area;
  };
  blend(figures.mean.pressure, element.load.pressure);
  blend(figures.mean.heat_flux, element.load.heat_flux);
  blend(figures.mean.energy_flux, element.load.energy_flux);
  blend(figures.mean.mass_flux, element.load.mass_flux);
  for (int a = 0; a < 3; ++a) blend(figures.mean.traction[a], element.load.traction[a]);
}

/// The density jump over the steepest slope.
double shock_thickness(const Domain& domain, const std::vector<MomentVector>& moments) {
  const Element& element = domain.element;
  constexpr int samples = 16;
  const auto density = [&](int cell, double at) {
    double value = 0;
    for (int i = 0; i < element.side(); ++i)
      value += element.shape(i, at, at) * moments[cell * element.side() + i][0];
    return value;
  };
  double steepest = 0;
  const int cells = static_cast<int>(domain.mesh.cells().size());
  for (int cell = 0; cell + 1 < cells; ++cell) {
    const double across = domain.position((cell + 1) * element.side())[0] -
                          domain.position((cell + 1) * element.side() - 1)[0];
    if (element.side() == 1)
      steepest = std::max(steepest, (moments[cell + 1][0] - moments[cell][0]) / across);
    for (int i = 2; i + 2 < samples; ++i) {
      const double rise = density(cell, (i + 1.0) / samples) - density(cell, 1.0 * i / samples);
      steepest = std::max(steepest, rise * samples / domain.mesh.width(cell, 0));
    }
  }
  const auto& faces = domain.problem.faces;
  return (faces[1][0].state.number_density - faces[0][0].state.number_density) / steepest;
}

}  // namespace

std::vector<BoundaryFigures> boundary_figures(const Domain& domain,
                                              const std::vector<MomentVector>& faces,
                                              const std::vector<MomentVector>& moments) {
  const std::vector<Patch>& surfaces = domain.mesh.surfaces();
  std::vector<BoundaryFigures> figures(surfaces.size());
  for (std::size_t s = 0; s < surfaces.size(); ++s) figures[s].name = surfaces[s].name;
  for (int b = 0; b < static_cast<int>(faces.size()); ++b) {
    const Mesh::Face& face = domain.face_of(b);
    SurfaceElement element = element_at(domain, domain.point_behind(b, 0), face.axis, face.side);
    element.load = load_of(domain, faces[b], face.axis, face.side, surfaces[face.surface],
                           domain.boundaries[b].velocity());
    add_element(figures[face.surface], element, domain.area(b));
  }
  // Across an axis along which nothing varies, the face distribution is the gas's own.
  std::size_t surface = 0;
  for (int face = 0; face < 2 * domain.problem.dimensions();
       surface += domain.problem.faces[face++].size()) {
    const int axis = face / 2, side = face % 2;
    for (int point = 0; point < domain.points() && domain.element.stride(axis) == 0; ++point) {
      SurfaceElement element = element_at(domain, point, axis, side);
      element.load = load_of(domain, moments[point], axis, side, surfaces[surface], {});
      add_element(figures[surface], element, domain.volume(point) / domain.mesh.width(0, axis));
    }
  }
  return figures;
}

MomentVector total_of(const Domain& domain, const std::vector<MomentVector>& moments) {
  MomentVector total{};
  for (int point = 0; point < domain.points(); ++point) {
    const double volume = domain.volume(point);
    for (int j = 0; j < moment_count; ++j) total[j] += volume * moments[point][j];
  }
  return total;
}

Totals totals_of(const MomentBasis& basis, const MomentVector& total) {
  const Fluxes held = basis.fluxes(total);
  return {held.density, held.momentum[0], held.momentum[1], held.momentum[2], held.energy()};
}

Totals outflow_of(const Domain& domain, const std::vector<MomentVector>& faces) {
  Totals total{};
  for (int b = 0; b < static_cast<int>(faces.size()); ++b) {
    const Mesh::Face& face = domain.face_of(b);
    const double area = (2 * face.side - 1) * domain.area(b);
    const Fluxes fluxes = domain.basis.fluxes(faces[b]);
    total[0] += area * fluxes.momentum[face.axis];
    for (int a = 0; a < 3; ++a) total[1 + a] += area * fluxes.momentum_flux[face.axis][a];
    total[4] += area * fluxes.energy_flux[face.axis];
  }
  return total;
}

Drift drift_of(const Totals& change, const Totals& reference) {
  const Vector momentum{reference[1], reference[2], reference[3]};
  const double thermal = 2 * reference[4] * reference[0] - dot(momentum, momentum);
  return {std::abs(change[0]) / reference[0],
          std::hypot(change[1], change[2], change[3]) / std::sqrt(thermal / 3),
          std::abs(change[4]) / reference[4]};
}

void summarise(const Domain& domain, const std::vector<MomentVector>& moments,
               const std::vector<MomentVector>& faces, Summary& summary) {
  const Case& problem = domain.problem;
  const MomentVector total = total_of(domain, moments);
  summary.mass = problem.gas.mass * total[0];
  summary.mean_velocity = domain.basis.macro(total).velocity;
  summary.boundaries = boundary_figures(domain, faces, moments);
  if (problem.shock_mach) summary.shock_thickness = shock_thickness(domain, moments);
  for (std::size_t s = 0; s < summary.boundaries.size(); ++s) {
    const Patch& patch = domain.mesh.surfaces()[s];
    const BoundaryFigures& figures = summary.boundaries[s];
    const double set = patch.state.number_density * problem.gas.boltzmann * patch.state.temperature;
    if (patch.type == BoundaryType::pressure && figures.area > 0 &&
        std::abs(figures.mean.pressure / set - 1) > 1e-3) {
      summary.warnings.push_back(fmt::format(
          "{} is at a pressure of {:.5g}, not the {:.5g} set: the gas that leaves there exceeds it "
          "by itself, as in choked flow; move the boundary farther away, or use `type: reservoir`",
          patch.name, figures.mean.pressure, set));
    }
  }
}

}  // namespace rarefy
