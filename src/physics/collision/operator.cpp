#include "physics/collision/operator.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "physics/collision/levels.hpp"
#include "physics/collision/models.hpp"

namespace rarefy {
namespace {

/// What rounding in single precision adds to the moments of Q(f, f), as a deviation. Weaker signals
/// take the deviation form, whose second transform costs no more than the upkeep of Q(M, M) would.
constexpr double rounding_noise = 2e-5;

/// A deviation this small is rounding.
constexpr double rounding_deviation = 1e-13;

double allowed_error(const CollisionCell& cell, const Demand& demand, double tolerance) {
  const double signal = demand.weight * cell.deviation;
  return tolerance * std::max(signal, demand.largest) / signal;
}

}  // namespace

CollisionCell::CollisionCell(const VelocityGrid& grid, Worker owner)
    : worker(owner), equilibrium(grid), g(grid.size()), q(g), nu(g), cached(grid.size()) {
  spare.fill(g);
  work.fill(g);
}

CollisionOperator::CollisionOperator(const VelocityGrid& grid, const Gas& gas,
                                     const CollisionSettings& settings)
    : grid_(grid), gas_(gas), settings_(settings) {
  for (int index = 0; index < tokens_.size(); ++index) cells_.emplace_back(grid, Worker{index});
  const TransportCoefficients coefficients(gas);
  unit_viscosity_ = coefficients.viscosity(gas.mass / gas.boltzmann) / gas.mass;
  if (settings.model == Operator::shakhov || settings.model == Operator::es_bgk) {
    prandtl_ = 1 - 1.0 / grid.dimensions();
  }
  if (settings.model == Operator::es_bgk) frequency_ratio_ = prandtl_;
  if (settings.model != Operator::boltzmann) return;

  prandtl_ = coefficients.prandtl();
  frequency_ratio_ = collisions_per_relaxation(gas) * coefficients.viscosity_factor();
  SpectralSettings spectral{{adaptive_levels.begin() + 1, adaptive_levels.end()},
                            settings.precision == Precision::single,
                            settings.fftw,
                            false,
                            tokens_.size()};
  if (settings.directions) spectral.levels = {*settings.directions};
  spectral_ =
      make_spectral_operator(grid, gas_kernel(gas, grid, settings.terms.value_or(1)), spectral);
}

int CollisionOperator::record_size() const {
  return Record::header + (spectral_ ? (grid_.size() + 1) / 2 : 0);
}

double CollisionOperator::relaxation_rate(const Macro& state) const {
  if (settings_.model == Operator::none) return 0;
  return state.density * std::pow(state.theta, 1 - gas_.omega) / unit_viscosity_;
}

bool CollisionOperator::unresolved(const Macro& state) const {
  return 1.5 * std::sqrt(state.theta) < grid_.spacing();
}

std::array<double, 3> CollisionOperator::counts() const {
  std::array<double, 3> total{0, 0, spectral_ ? static_cast<double>(spectral_->transforms()) : 0};
  for (const CollisionCell& cell : cells_) {
    total[0] += static_cast<double>(cell.evaluations);
    total[1] += static_cast<double>(cell.skipped);
  }
  return total;
}

bool CollisionOperator::split(CollisionCell& cell, const double* f) const {
  const Macro state = macro_of(grid_, f);
  if (!cell.equilibrium.fit(state)) return false;
  cell.equilibrium.add(-1, f, cell.g.data());
  cell.deviation = absolute_integral(grid_, cell.g.data()) / state.density;
  if (cell.deviation < rounding_deviation) cell.deviation = 0;
  cell.rate = relaxation_rate(state);
  cell.frequency = frequency_ratio_ * cell.rate;
  return true;
}

void CollisionOperator::choose_level(const CollisionCell& cell, const Demand& demand,
                                     double* record) const {
  if (!spectral_) return;
  int level = 0;
  if (unresolved(cell.equilibrium.state())) {
    level = 0;
  } else if (settings_.directions) {
    level = *settings_.directions;
  } else if (demand.weight * cell.deviation > 0) {
    const double allowed = allowed_error(cell, demand, settings_.tolerance.value_or(0));
    level = predicted_level(allowed / (1 + record[Record::excess]),
                            static_cast<int>(record[Record::level]));
  }
  record[Record::level] = level;
}

void CollisionOperator::evaluate(CollisionCell& cell, const double* g, const Demand& demand,
                                 double* record) {
  const int level = static_cast<int>(record[Record::level]), nodes = grid_.size();
  double *q = cell.q.data(), *nu = cell.nu.data();
  if (level == 0) {
    const bool ellipsoidal = settings_.model == Operator::es_bgk;
    const double prandtl = unresolved(cell.equilibrium.state()) && spectral_ ? 1 : prandtl_;
    (ellipsoidal ? ellipsoidal_rate : shakhov_rate)(cell.equilibrium, g, cell.rate, prandtl, q);
    std::fill_n(nu, nodes, ellipsoidal ? cell.frequency : cell.rate);
    cell.evaluations += spectral_ ? 0 : 1;
  } else {
    if (demand.check && adaptive()) {
      evaluate_checked(cell, g, demand, record);
    } else if (!(demand.slack * std::max(demand.largest, demand.weight * cell.deviation) >
                 rounding_noise * demand.weight)) {
      spectral_->load_deviation(cell.worker, {level}, cell.equilibrium.state(), g);
      evaluate_deviation(cell, g, level, q);
    } else {
      evaluate_whole(cell, g, demand, record);
    }
    restore_tail_losses(cell, g);
    ++cell.evaluations;
    record[Record::cost] += square(record[Record::level]);
  }
  if (demand.conserve) cell.equilibrium.remove_invariants(q);
}

// Beyond |v - u| = R the truncated nu falls to zero, and may ripple below it. There g is given most
// of the true nu, which grows as |v - u|^gamma, so that ripples in the tails die away.
void CollisionOperator::restore_tail_losses(CollisionCell& cell, const double* g) const {
  const Macro& state = cell.equilibrium.state();
  const double gamma = gas_.gamma(), per_theta = 0.5 / (grid_.dimensions() * state.theta);
  const double flat =
      cell.frequency * (gamma >= 0 ? 0.75 * (1 - gamma) : 0.75 * std::pow(4, gamma));
  const double rising = cell.frequency * 0.75 * std::max(gamma, 0.0);
  const double *x = grid_.velocities(0).data(), *y = grid_.velocities(1).data(),
               *z = grid_.velocities(2).data();
  double *q = cell.q.data(), *nu = cell.nu.data();
  const Vector u = state.velocity;
  const int nodes = grid_.size();
#pragma omp simd
  for (int v = 0; v < nodes; ++v) {
    const double speed2 = square(x[v] - u[0]) + square(y[v] - u[1]) + square(z[v] - u[2]);
    const double lowest = flat + rising * std::sqrt(static_cast<float>(0.5 + per_theta * speed2));
    const double raised = nu[v] > lowest ? nu[v] : lowest;
    q[v] -= (raised - nu[v]) * g[v];
    nu[v] = raised;
  }
}

void CollisionOperator::evaluate_deviation(CollisionCell& cell, const double* g, int level,
                                           double* q) {
  double *nu = cell.nu.data(), *f = cell.work[0].data(), *nu_g = cell.work[1].data();
  spectral_->evaluate(cell.worker, level, q, nu_g, nu);
  cell.equilibrium.add(1, g, f);
  const int nodes = grid_.size();
#pragma omp simd
  for (int v = 0; v < nodes; ++v) {
    q[v] -= nu_g[v] * f[v] + nu[v] * g[v];
    nu[v] += nu_g[v];
  }
}

// The paper's doubling: the finer level reuses every transform of the coarser.
void CollisionOperator::evaluate_checked(CollisionCell& cell, const double* g, const Demand& demand,
                                         double* record) {
  const Levels levels = doubling_of(static_cast<int>(record[Record::level]));
  double *q = cell.q.data(), *difference = cell.work[2].data();
  spectral_->load_deviation(cell.worker, levels, cell.equilibrium.state(), g);
  evaluate_deviation(cell, g, levels[0], difference);
  evaluate_deviation(cell, g, levels[1], q);
  for (int v = 0; v < grid_.size(); ++v) difference[v] -= q[v];
  const double measured = absolute_integral(grid_, difference) / absolute_integral(grid_, q);
  const double ratio = measured / usual_error(levels[0]);
  record[Record::excess] = std::isfinite(ratio) ? std::clamp(ratio, 1.0, 4.0) - 1 : 0;

  const double allowed = allowed_error(cell, demand, settings_.tolerance.value_or(0));
  const auto misses = [&](int level) {
    return (1 + record[Record::excess]) * usual_error(level) > allowed;
  };
  if (misses(levels[0])) record[Record::level] = levels[1];
  if (levels[2] > 0 && misses(levels[1])) {
    evaluate_deviation(cell, g, levels[2], q);
    record[Record::level] = levels[2];
  }
}

// Q(f, f) - Q(M, M), with the second term from the cache while the moments stay near.
void CollisionOperator::evaluate_whole(CollisionCell& cell, const double* g, const Demand& demand,
                                       double* record) {
  const Macro& state = cell.equilibrium.state();
  double moved = std::abs(record[Record::cached_theta] / state.theta - 1);
  for (int a = 0; a < 3; ++a) {
    moved += std::abs(record[Record::cached_velocity + a] - state.velocity[a]) /
             cell.equilibrium.frame().speed;
  }
  // The error lives in the Maxwellian's tails and highest modes, which change ten times as fast.
  const double stale = 10 * moved * record[Record::cached_size] * demand.weight;
  if (record[Record::cached_level] != record[Record::level] || moved > 0.1 ||
      stale > demand.slack * std::max(demand.largest, demand.weight * cell.deviation)) {
    cache_equilibrium_error(cell, record);
  }
  const int level = static_cast<int>(record[Record::level]), nodes = grid_.size();
  double *q = cell.q.data(), *nu = cell.nu.data(), *f = cell.work[0].data();
  cell.equilibrium.add(1, g, f);
  spectral_->load(cell.worker, {level}, f);
  spectral_->evaluate(cell.worker, level, q, nu, nullptr);

  const float* cached = cell.cached.data();
  std::memcpy(cell.cached.data(), record + Record::header, nodes * sizeof(float));
  const double scale = record[Record::cached_unit] * square(state.density);
#pragma omp simd
  for (int v = 0; v < nodes; ++v) q[v] -= nu[v] * f[v] + scale * cached[v];
}

void CollisionOperator::cache_equilibrium_error(CollisionCell& cell, double* record) {
  const Macro& state = cell.equilibrium.state();
  const int level = static_cast<int>(record[Record::level]), nodes = grid_.size();
  double *error = cell.q.data(), *nu = cell.nu.data(), *m = cell.work[0].data();
  cell.equilibrium.add(1, nullptr, m);
  spectral_->load(cell.worker, {level}, m);
  spectral_->evaluate(cell.worker, level, error, nu, nullptr);
  const double unit =
      cell.frequency * state.density / std::pow(state.theta, 0.5 * grid_.dimensions());
  for (int v = 0; v < nodes; ++v) {
    error[v] -= nu[v] * m[v];
    cell.cached[v] = static_cast<float>(error[v] / unit);
  }
  std::memcpy(record + Record::header, cell.cached.data(), nodes * sizeof(float));
  record[Record::cached_level] = level;
  record[Record::cached_size] = absolute_integral(grid_, error) / (cell.frequency * state.density);
  record[Record::cached_unit] = unit / square(state.density);
  record[Record::cached_theta] = state.theta;
  std::copy(state.velocity.begin(), state.velocity.end(), record + Record::cached_velocity);
}

}  // namespace rarefy
