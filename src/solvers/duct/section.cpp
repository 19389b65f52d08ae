#include "solvers/duct/section.hpp"

#include <cmath>

#include "solvers/diagnostics/totals.hpp"

namespace rarefy {
namespace {

/// The local Maxwellian's own change along the duct, which the disturbance must make up.
Eigen::VectorXd source_of(const Duct& duct, const Disturbances& gas, int drive) {
  const PhaseSpace& phase = gas.phase();
  Eigen::VectorXd change = gas.maxwellian({}, drive == phase.species() ? 1 : 0);
  for (int s = 0; s < phase.species(); ++s) {
    change.segment(phase[s].first * gas.nodes(), gas.nodes()).array() += drive == phase.species()
                                                                             ? -1
                                                                         : drive == s ? 1
                                                                                      : 0;
  }
  Vector along{};
  along[duct.axis()] = -1 / duct.size;
  return gas.speeds(along).cwiseProduct(change);
}

}  // namespace

// The equation is real, so its real and imaginary parts solve for two drives at once.
SectionFlows::SectionFlows(const Plan& plan, ResponseProblem& problem, const Pulse& pulse) {
  const Duct& duct = *plan.linear->duct;
  const Disturbances& gas = problem.gas();
  const PhaseSpace& phase = gas.phase();
  const int count = phase.species();
  // In dense gas a pressure drives a flow of the order of delta, and a temperature its inverse.
  const auto strength = [&](int drive) {
    return drive == count ? 1 + square(plan.scales.thickness) : 1;
  };
  for (int first = 0; first <= count && failure.empty(); first += 2) {
    Eigen::MatrixXd sources = Eigen::MatrixXd::Zero(gas.size(), 2);
    const int parts = first < count ? 2 : 1;
    for (int part = 0; part < parts; ++part)
      sources.col(part) = strength(first + part) * source_of(duct, gas, first + part);
    problem.set_source(sources);
    while (!problem.finished()) problem.iterate(pulse);
    failure = problem.failure();
    if (problem.errors().size() > errors.size() || !failure.empty()) errors = problem.errors();
    for (int part = 0; part < parts; ++part) {
      amplitudes.emplace_back(problem.space(), phase)
          .add(1 / strength(first + part), problem.amplitude(part));
    }
  }
  if (!failure.empty()) return;

  const GasState& rest = gas.rest();
  const double speed = likeliest_speed(plan.gas, rest), mass = plan.gas.mean_mass(rest.composition);
  const double heat = plan.gas.boltzmann() * rest.temperature;
  double volume = 0;
  for (int cell = 0; cell < problem.space().cells(); ++cell)
    volume += problem.space().cell_volume(cell);
  mobility = {rest, Eigen::MatrixXd(count, count + 1)};
  for (int drive = 0; drive <= count; ++drive) {
    const PointMoments held = integral_of(problem.space(), phase, amplitudes[drive].moments);
    // Over p v0, as is the enthalpy that it carries.
    double conducted = plan.gas.heaviest().mass * phase.fluxes(held).energy_flux[duct.axis()] /
                       (volume * rest.number_density * heat * speed);
    for (int s = 0; s < count; ++s) {
      const double x = rest.composition[s];
      const double u = mobility.velocities(s, drive) =
          phase[s].basis.fluxes(held[phase[s].first]).momentum[duct.axis()] /
          (volume * gas.density(phase[s].first) * speed);
      conducted -= x * u * (5 + plan.gas[s].rotation.degrees) / 2;
      (drive == count ? creep : poiseuille) +=
          (drive == count ? 2 : -2) * u * x * plan.gas[s].mass / mass;
    }
    if (drive < count) mechanocaloric += 2 * conducted;
  }
}

}  // namespace rarefy
