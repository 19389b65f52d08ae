#include "physics/collision/point_operator.hpp"

#include <cmath>

#include "physics/collision/levels.hpp"
#include "physics/collision/models.hpp"

namespace rarefy {
namespace {

/// What rounding in single precision adds to the moments of Q(f, f), as a deviation. Weaker signals
/// take the deviation form, whose second transform costs no more than the upkeep of Q(M, M) would.
constexpr double rounding_noise = 2e-5;

/// A deviation this small is rounding.
constexpr double rounding_deviation = 1e-13;

/// The modes cannot hold a Maxwellian if they lie more thermal speeds apart than this.
constexpr double widest_spacing = 1.5;

/// The share of the true nu that the tails are given beyond the collision radius.
constexpr double tail_share = 0.75;

/// Q(M, M) lives in the Maxwellian's tails and highest modes, which change this many times as fast
/// as its moments; and it is never used once those have moved by `farthest_move`.
constexpr double tail_sensitivity = 10, farthest_move = 0.1;

}  // namespace

PointOperator::PointOperator(const VelocityGrid& grid, const RelaxationRates& rates,
                             const CollisionPlan& plan, SpectralOperator* spectral, Worker owner)
    : worker(owner),
      equilibrium(grid),
      g(grid.size()),
      q(g),
      nu(g),
      grid_(grid),
      rates_(rates),
      plan_(plan),
      spectral_(spectral) {
  spare.fill(g);
  work_.fill(g);
}

bool PointOperator::split(const double* f) {
  const Macro state = macro_of(grid_, f);
  if (!equilibrium.fit(state)) return false;
  equilibrium.add(-1, f, g.data());
  deviation = absolute_integral(grid_, g.data()) / state.density;
  if (deviation < rounding_deviation) deviation = 0;
  rate = rates_.stress_rate(state);
  frequency = rates_.frequency_ratio() * rate;
  return true;
}

bool PointOperator::unresolved() const {
  return widest_spacing * std::sqrt(equilibrium.state().theta) < grid_.spacing();
}

double PointOperator::allowed_error(const PointBudget& budget) const {
  const double signal = budget.weight * deviation;
  return plan_.tolerance * std::max(signal, budget.largest) / signal;
}

int PointOperator::affordable_level(const PointBudget& budget,
                                    const CollisionRecord& record) const {
  if (spectral_ == nullptr || unresolved()) return 0;
  if (plan_.directions > 0) return plan_.directions;
  if (!(budget.weight * deviation > 0)) return 0;
  return predicted_level(allowed_error(budget) / (1 + record.excess), record.level);
}

void PointOperator::evaluate(const double* departure, const PointBudget& budget,
                             PointMemory memory) {
  CollisionRecord& record = memory.record;
  if (record.level == 0) {
    evaluate_model(departure);
  } else {
    if (budget.check && plan_.directions == 0) {
      evaluate_checked(departure, budget, record);
    } else if (budget.slack * std::max(budget.largest, budget.weight * deviation) >
               rounding_noise * budget.weight) {
      evaluate_whole(departure, budget, memory);
    } else {
      spectral_->load_deviation(worker, {record.level}, equilibrium.state(), departure);
      evaluate_deviation(departure, record.level, q.data());
    }
    restore_tail_losses(departure);
    ++evaluations;
    record.cost += square(record.level);
  }
  if (budget.conserve) equilibrium.remove_invariants(q.data());
}

void PointOperator::evaluate_model(const double* departure) {
  const bool ellipsoidal = plan_.model == Operator::es_bgk;
  const double prandtl = spectral_ != nullptr && unresolved() ? 1 : rates_.prandtl();
  (ellipsoidal ? ellipsoidal_rate : shakhov_rate)(equilibrium, departure, rate, prandtl, q.data());
  std::fill(nu.begin(), nu.end(), ellipsoidal ? frequency : rate);
  if (spectral_ == nullptr) ++evaluations;
}

// Beyond |v - u| = R the truncated nu falls to zero, and may ripple below it. There g is given most
// of the true nu, which grows as |v - u|^gamma, so that ripples in the tails die away.
void PointOperator::restore_tail_losses(const double* departure) {
  const Macro& state = equilibrium.state();
  const double gamma = rates_.gas().gamma(), per_theta = 0.5 / (grid_.dimensions() * state.theta);
  const double flat = frequency * (tail_share * (gamma >= 0 ? 1 - gamma : std::pow(4, gamma)));
  const double rising = frequency * tail_share * std::max(gamma, 0.0);
  grid_.for_each_speed(state.velocity, [=, rates = q.data(), loss = nu.data()](int v,
                                                                               double speed2) {
    const double lowest = flat + rising * std::sqrt(static_cast<float>(0.5 + per_theta * speed2));
    const double raised = loss[v] > lowest ? loss[v] : lowest;
    rates[v] -= (raised - loss[v]) * departure[v];
    loss[v] = raised;
  });
}

void PointOperator::evaluate_deviation(const double* departure, int level, double* result) {
  double *loss = nu.data(), *f = work_[0].data(), *nu_g = work_[1].data();
  spectral_->evaluate(worker, level, result, nu_g, loss);
  equilibrium.add(1, departure, f);
  const int nodes = grid_.size();
#pragma omp simd
  for (int v = 0; v < nodes; ++v) {
    result[v] -= nu_g[v] * f[v] + loss[v] * departure[v];
    loss[v] += nu_g[v];
  }
}

// The paper's doubling: the finer level reuses every transform of the coarser.
void PointOperator::evaluate_checked(const double* departure, const PointBudget& budget,
                                     CollisionRecord& record) {
  const Levels levels = doubling_of(record.level);
  double* difference = work_[2].data();
  spectral_->load_deviation(worker, levels, equilibrium.state(), departure);
  evaluate_deviation(departure, levels[0], difference);
  evaluate_deviation(departure, levels[1], q.data());
  for (int v = 0; v < grid_.size(); ++v) difference[v] -= q[v];
  const double measured = absolute_integral(grid_, difference) / absolute_integral(grid_, q.data());
  const double ratio = measured / usual_error(levels[0]);
  record.excess = std::isfinite(ratio) ? std::clamp(ratio, 1.0, error_spread) - 1 : 0;

  const auto misses = [&](int level) {
    return (1 + record.excess) * usual_error(level) > allowed_error(budget);
  };
  if (misses(levels[0])) record.level = levels[1];
  if (levels[2] > 0 && misses(levels[1])) {
    evaluate_deviation(departure, levels[2], q.data());
    record.level = levels[2];
  }
}

// Q(f, f) - Q(M, M), with the second term from the cache while the moments stay near.
void PointOperator::evaluate_whole(const double* departure, const PointBudget& budget,
                                   PointMemory memory) {
  const Macro& state = equilibrium.state();
  const CollisionRecord::Cached& cached = memory.record.cached;
  const int level = memory.record.level, nodes = grid_.size();
  double moved = std::abs(cached.theta / state.theta - 1);
  for (int a = 0; a < 3; ++a) {
    moved += std::abs(cached.velocity[a] - state.velocity[a]) / equilibrium.frame().speed;
  }
  const double stale = tail_sensitivity * moved * cached.size * budget.weight;
  if (cached.level != level || moved > farthest_move ||
      stale > budget.slack * std::max(budget.largest, budget.weight * deviation)) {
    cache_equilibrium_error(memory);
  }
  double *result = q.data(), *loss = nu.data(), *f = work_[0].data();
  equilibrium.add(1, departure, f);
  spectral_->load(worker, {level}, f);
  spectral_->evaluate(worker, level, result, loss, nullptr);

  const float* error = memory.cache;
  const double scale = cached.unit * square(state.density);
#pragma omp simd
  for (int v = 0; v < nodes; ++v) result[v] -= loss[v] * f[v] + scale * error[v];
}

void PointOperator::cache_equilibrium_error(PointMemory memory) {
  const Macro& state = equilibrium.state();
  const int level = memory.record.level;
  double *error = q.data(), *m = work_[0].data();
  equilibrium.add(1, nullptr, m);
  spectral_->load(worker, {level}, m);
  spectral_->evaluate(worker, level, error, nu.data(), nullptr);
  const double unit = frequency * state.density / std::pow(state.theta, 0.5 * grid_.dimensions());
  for (int v = 0; v < grid_.size(); ++v) {
    error[v] -= nu[v] * m[v];
    memory.cache[v] = static_cast<float>(error[v] / unit);
  }
  memory.record.cached = {.level = level,
                          .size = absolute_integral(grid_, error) / (frequency * state.density),
                          .unit = unit / square(state.density),
                          .theta = state.theta,
                          .velocity = state.velocity};
}

}  // namespace rarefy
