#include "io/result/superpose.hpp"

#include <cmath>

namespace rarefy {
namespace {

/// Replaces each first argument by its sum with the second.
struct Superposer {
  double a, b;

  /// In a difference, what does not change cancels to the bit.
  void operator()(double& x, double y) const { x = a == -b ? a * (x - y) : a * x + b * y; }
  template <class Items>
  void each(Items& x, const Items& y) const {
    for (std::size_t i = 0; i < x.size(); ++i) (*this)(x[i], y[i]);
  }
  void operator()(SpeciesState& x, const SpeciesState& y) const {
    for (const auto member :
         {&SpeciesState::number_density, &SpeciesState::mole_fraction, &SpeciesState::temperature})
      (*this)(x.*member, y.*member);
    each(x.velocity, y.velocity);
  }
  void operator()(CellState& x, const CellState& y) const {
    for (const auto member : {&CellState::number_density, &CellState::temperature,
                              &CellState::pressure, &CellState::rotational_temperature})
      (*this)(x.*member, y.*member);
    each(x.velocity, y.velocity);
    each(x.stress, y.stress);
    each(x.heat_flux, y.heat_flux);
    each(x.species, y.species);
  }
  void operator()(SurfaceLoad& x, const SurfaceLoad& y) const {
    for (const auto member :
         {&SurfaceLoad::pressure, &SurfaceLoad::heat_flux, &SurfaceLoad::energy_flux,
          &SurfaceLoad::mass_flux, &SurfaceLoad::incident_mass_flux})
      (*this)(x.*member, y.*member);
    each(x.traction, y.traction);
  }
  void operator()(SurfaceElement& x, const SurfaceElement& y) const { (*this)(x.load, y.load); }
  void operator()(BoundaryFigures& x, const BoundaryFigures& y) const {
    (*this)(x.mean, y.mean);
    each(x.elements, y.elements);
    for (std::size_t s = 0; s < x.species.size(); ++s)
      (*this)(x.species[s].second, y.species[s].second);
    if (x.torque && y.torque) each(*x.torque, *y.torque);
  }
};

}  // namespace

std::vector<CellState> superposed(double a, std::vector<CellState> first, double b,
                                  const std::vector<CellState>& second) {
  Superposer{a, b}.each(first, second);
  return first;
}

std::vector<BoundaryFigures> superposed(double a, std::vector<BoundaryFigures> first, double b,
                                        const std::vector<BoundaryFigures>& second) {
  Superposer{a, b}.each(first, second);
  return first;
}

Fields at_phase(const Fields& fields, double phase) {
  Fields frame{.time = fields.time,
               .edges = fields.edges,
               .cells = superposed(1, fields.cells, std::sin(phase) - 1, fields.parts[0]),
               .gas = fields.gas,
               .axisymmetric = fields.axisymmetric,
               .corners = fields.corners};
  frame.cells = superposed(1, std::move(frame.cells), std::cos(phase), fields.parts[1]);
  return frame;
}

Fields film_frame(const Fields& fields, int frame) {
  Fields now = at_phase(fields, frame_phase(frame));
  now.time *= frame_phase(frame) / frame_phase(period_frames - 1);
  return now;
}

}  // namespace rarefy
