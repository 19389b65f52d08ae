#include "solvers/diagnostics/loads.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rarefy {
namespace {

SurfaceLoad load_of(const MomentBasis& basis, double mass, const MomentVector& m,
                    const Mesh::Face& face, BoundaryType type, const Vector& velocity) {
  const int axis = face.axis;
  const double carried = outward(face.side) * mass;
  const Fluxes fluxes = basis.fluxes(m);
  const bool closed = type == BoundaryType::wall || type == BoundaryType::specular;
  SurfaceLoad load;
  for (int a = 0; a < 3; ++a) load.traction[a] = carried * fluxes.momentum_flux[axis][a];
  load.mass_flux = carried * fluxes.momentum[axis];
  load.energy_flux = carried * fluxes.energy_flux[axis];
  load.heat_flux = carried * basis.fluxes(m, velocity).energy_flux[axis];
  load.pressure =
      mass * (closed || m[0] == 0 ? fluxes.momentum_flux[axis][axis] : m[0] * basis.macro(m).theta);
  return load;
}

/// The part of a cell's face that one of its points stands for.
SurfaceElement element_at(const Discretisation& space, int point, int axis, int side) {
  const int cell = space.cell_of(point);
  const std::vector<double>& weights = space.element.rule().weights;
  SurfaceElement element;
  element.normal[axis] = outward(side);
  for (int a = 0; a < space.mesh.dimensions(); ++a) {
    double from = a == axis ? side : 0, share = a == axis ? 0 : 1;
    if (a != axis && space.element.stride(a) > 0) {
      const int place = space.element.place(point % space.element.points(), a);
      from = std::accumulate(weights.begin(), weights.begin() + place, 0.0);
      share = weights[place];
    }
    element.size[a] = share * space.mesh.width(cell, a);
    element.centre[a] = space.mesh.low(cell, a) + (from + share / 2) * space.mesh.width(cell, a);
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

}  // namespace

std::vector<BoundaryFigures> boundary_figures(const Discretisation& space, const MomentBasis& basis,
                                              double mass, const std::vector<Boundary>& boundaries,
                                              Moments faces, Moments moments) {
  const Mesh& mesh = space.mesh;
  std::vector<BoundaryFigures> figures;
  for (const Surface& surface : mesh.surfaces())
    figures.push_back({.name = surface.condition.name});
  const auto add = [&](const Mesh::Face& face, int point, const MomentVector& m,
                       const Vector& velocity, double area) {
    SurfaceElement element = element_at(space, point, face.axis, face.side);
    element.load =
        load_of(basis, mass, m, face, mesh.surfaces()[face.surface].condition.type, velocity);
    add_element(figures[face.surface], element, area);
  };
  for (int b = 0; b < static_cast<int>(faces.size()); ++b) {
    add(space.face_of(b), space.point_behind(b, 0), faces[b], boundaries[b].velocity(),
        space.area(b));
  }
  // Across an axis along which nothing varies, the face distribution is the gas's own.
  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    if (space.element.stride(axis) > 0) continue;
    for (const int side : {0, 1}) {
      const Mesh::Face face{.axis = axis, .side = side, .surface = mesh.first_surface(axis, side)};
      for (int point = 0; point < space.points(); ++point) {
        add(face, point, moments[point], {}, space.volume(point) / mesh.width(0, axis));
      }
    }
  }
  return figures;
}

std::vector<std::string> missed_pressures(const Mesh& mesh, const Gas& gas,
                                          const std::vector<BoundaryFigures>& figures) {
  constexpr double noticeable = 1e-3;
  std::vector<std::string> warnings;
  for (std::size_t s = 0; s < figures.size(); ++s) {
    const Condition& condition = mesh.surfaces()[s].condition;
    const double set = condition.state.number_density * gas.boltzmann * condition.state.temperature;
    const double found = figures[s].mean.pressure;
    if (condition.type == BoundaryType::pressure && figures[s].area > 0 &&
        std::abs(found / set - 1) > noticeable) {
      warnings.push_back(fmt::format(
          "{} is at a pressure of {:.5g}, not the {:.5g} set: the gas that leaves there exceeds it "
          "by itself, as in choked flow; move the boundary farther away, or use `type: reservoir`",
          condition.name, found, set));
    }
  }
  return warnings;
}

}  // namespace rarefy
