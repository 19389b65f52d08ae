#include "physics/collision/point_operator.hpp"

#include <cmath>

#include "physics/collision/core.hpp"
#include "physics/collision/levels.hpp"
#include "physics/collision/models.hpp"

namespace rarefy {
namespace {

/// What rounding in single precision adds to the moments of Q(f, f), as a deviation. Weaker signals
/// take the deviation form, whose second transform costs no more than the upkeep of Q(M, M) would.
constexpr double rounding_noise = 2e-5;

/// The modes cannot hold a Maxwellian if they lie more thermal speeds apart than this.
constexpr double widest_spacing = 1.5;

/// The share of the true nu that the tails are given beyond the collision radius.
constexpr double tail_share = 0.75;

/// Within this share of a box's half-width, the truncation takes nothing from nu.
constexpr double exact_share = 0.55;

constexpr double dominant_share = 0.5;
/// What a core leaves of a beam may be high, but holds few molecules. The modes follow it this far.
constexpr double cored_contrast = 2;
/// At this tolerance, a frugal box follows any other feature as far.
constexpr double frugal_tolerance = 0.015;

/// The share of the tolerance that may go to the tails outside a local box.
constexpr double spilt_share = 0.15;
/// Under a smaller tolerance a box would widen for the tails of Grad's part, and lose resolution.
constexpr double finest_box_tolerance = 0.004;

/// Q(M, M) lives in the Maxwellian's tails and highest modes, which change this many times as fast
/// as its moments; and it is never used once those have moved by `farthest_move`.
constexpr double tail_sensitivity = 10, farthest_move = 0.1;

}  // namespace

PointOperator::PointOperator(const VelocityGrid& grid, const RelaxationRates& rates,
                             const CollisionPlan& plan, const SpectralEngine& engine, Worker owner)
    : worker(owner),
      equilibrium(grid),
      g(grid.size()),
      q(g),
      nu(g),
      grid_(grid),
      rates_(rates),
      plan_(plan),
      engine_(engine),
      core_(grid),
      rest_(engine.local ? grid.size() : 0) {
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
  frequency = rates_.frequency_ratio(state) * rate;
  return true;
}

double PointOperator::spacing() const {
  return grid_.spacing_at(equilibrium.state().velocity) / std::sqrt(equilibrium.state().theta);
}

bool PointOperator::unresolved() const { return spacing() > widest_spacing; }

double PointOperator::allowed_error(const PointBudget& budget) const {
  const double signal = budget.weight * deviation;
  return plan_.tolerance * std::max(signal, budget.largest) / signal;
}

int PointOperator::affordable_level(const PointBudget& budget,
                                    const CollisionRecord& record) const {
  if (!engine_.exists() || unresolved()) return 0;
  if (engine_.local && plan_.boxes.frugal && spacing() > frugal_spacing) return 0;
  if (plan_.directions > 0) return plan_.directions;
  if (!(budget.weight * deviation > 0)) return 0;
  return predicted_level(allowed_error(budget) / (1 + record.excess), record.level);
}

double PointOperator::affordable_error(const PointBudget& budget) const {
  return engine_.exists() && plan_.directions == 0 ? allowed_error(budget) * deviation : 0;
}

double PointOperator::model_prandtl() const {
  return engine_.exists() && unresolved() ? 1 : rates_.prandtl(equilibrium.state());
}

// The true nu grows as |v - u|^gamma. This is close to it for 0 <= gamma <= 1, and for a softer gas
// is its value in the tails.
void PointOperator::model_frequency(double share, double* result) const {
  const Macro& state = equilibrium.state();
  const double gamma = engine_.exists() ? rates_.gamma(state) : 0;
  if (!engine_.exists()) share = 1;
  const double per_theta = 0.5 / (grid_.dimensions() * state.theta);
  const double flat = frequency * (share * (gamma >= 0 ? 1 - gamma : std::pow(4, gamma)));
  const double rising = frequency * share * std::max(gamma, 0.0);
  if (engine_.local) {  // its nodes reach so far that the power itself is needed
    power_frequency(grid_, state.velocity, 0.5, per_theta, frequency * share, gamma, result);
    return;
  }
  grid_.for_each_speed(state.velocity, [=](int v, double speed2) {
    result[v] = flat + rising * std::sqrt(static_cast<float>(0.5 + per_theta * speed2));
  });
}

void PointOperator::choose_box(const double* departure, const PointBudget& budget, BoxSize& box) {
  const bool kept = budget.keep_box && box.modes > 0;
  double* rest = rest_.data();
  equilibrium.add(1, departure, rest);
  if (kept) {
    // A beam that is most of the gas is easily fitted, and what a stale core left of it would
    // outweigh the rest.
    const bool dominant = box.core.density > dominant_share * equilibrium.state().density;
    cored_ = (dominant && fit_core(rest, core_)) || core_.fit(box.core);
  } else {
    const double signal = std::max(deviation, budget.largest / budget.weight);
    const double tolerance = std::max(plan_.tolerance, finest_box_tolerance);
    box.widening =
        widening_for(equilibrium, departure, spilt_share * tolerance * signal, plan_.boxes);
    cored_ = fit_core(rest, core_) && is_part(core_, equilibrium) &&
             (box.widening > 1 || is_beam(core_, equilibrium));
    box.core = cored_ ? core_.state() : Macro{};
  }
  if (cored_) core_.add(-1, rest, rest);
  if (kept) return;
  if (box.widening > 1 && !lies_in_tails(equilibrium, cored_ ? rest : departure, plan_.boxes))
    box.widening = 1;
  const double contrast = box.width_factor() * sharpness(equilibrium, cored_ ? rest : departure);
  const double affordable = cored_contrast * std::cbrt(frugal_tolerance / plan_.tolerance);
  const double most = cored_ ? cored_contrast : plan_.boxes.frugal ? affordable : contrast;
  box.modes = box_modes(plan_.boxes, std::min(contrast, most));
}

void PointOperator::load_deviation(const double* departure, const Levels& levels,
                                   const CollisionRecord& record) {
  const Macro& state = equilibrium.state();
  engine_.local
      ? engine_.local->load_deviation(worker, levels, cored_ ? core_.state() : state,
                                      cored_ ? rest_.data() : departure, state, record.box)
      : engine_.global->load_deviation(worker, levels, state, departure);
}

void PointOperator::evaluate(const double* departure, const PointBudget& budget,
                             PointMemory memory) {
  CollisionRecord& record = memory.record;
  if (record.level == 0) {
    evaluate_model(departure);
  } else {
    if (engine_.local) choose_box(departure, budget, record.box);
    if (budget.check && plan_.directions == 0) {
      evaluate_checked(departure, budget, record);
    } else if (engine_.global &&
               budget.slack * std::max(budget.largest, budget.weight * deviation) >
                   rounding_noise * budget.weight) {
      evaluate_whole(departure, budget, memory);
    } else if (engine_.local && budget.refinement != Refinement::evaluate &&
               plan_.directions == 0 && record.level > adaptive_levels[1]) {
      evaluate_in_two(departure, budget.refinement == Refinement::reuse, memory);
    } else {
      load_deviation(departure, {record.level}, record);
      evaluate_deviation(departure, record.level, q.data());
    }
    restore_tail_losses(departure, record.box);
    ++evaluations;
    record.evaluations = (record.evaluations + 1) % check_period;
    record.cost += square(record.level);
  }
  if (budget.conserve) equilibrium.remove_invariants(q.data());
}

void PointOperator::evaluate_model(const double* departure) {
  const bool ellipsoidal = plan_.model == Operator::es_bgk;
  (ellipsoidal ? ellipsoidal_rate : shakhov_rate)(equilibrium, departure, rate, model_prandtl(),
                                                  q.data());
  std::fill(nu.begin(), nu.end(), ellipsoidal ? frequency : rate);
  if (!engine_.exists()) ++evaluations;
}

// Beyond |v - u| = R the truncated nu falls to zero, and may ripple below it. There g is given most
// of the true nu, so that ripples in the tails die away.
void PointOperator::restore_tail_losses(const double* departure, const BoxSize& box) {
  double *lowest = work_[0].data(), *result = q.data(), *loss = nu.data();
  model_frequency(tail_share, lowest);
  if (engine_.local) {  // within the box, nu is right however far f is from its Maxwellian
    const double inside =
        square(exact_share * plan_.boxes.reach * box.width_factor()) * equilibrium.state().theta;
    grid_.for_each_speed(equilibrium.state().velocity, [=](int v, double speed2) {
      lowest[v] = speed2 < inside ? 0 : lowest[v];
    });
  }
  const int nodes = grid_.size();
#pragma omp simd
  for (int v = 0; v < nodes; ++v) {
    const double raised = loss[v] > lowest[v] ? loss[v] : lowest[v];
    result[v] -= (raised - loss[v]) * departure[v];
    loss[v] = raised;
  }
}

void PointOperator::evaluate_deviation(const double* departure, int level, double* result) {
  double *loss = nu.data(), *f = work_[0].data(), *nu_g = work_[1].data();
  engine_.local ? engine_.local->evaluate(worker, level, result, nu_g, loss)
                : engine_.global->evaluate(worker, level, result, nu_g, loss);
  equilibrium.add(1, departure, f);
  const double* rest = cored_ ? rest_.data() : departure;
  const int nodes = grid_.size();
#pragma omp simd
  for (int v = 0; v < nodes; ++v) {
    result[v] -= nu_g[v] * f[v] + loss[v] * rest[v];
    loss[v] += nu_g[v];
  }
}

// The paper's doubling: the finer level reuses every transform of the coarser.
void PointOperator::evaluate_checked(const double* departure, const PointBudget& budget,
                                     CollisionRecord& record) {
  const Levels levels = doubling_of(record.level);
  double* difference = work_[2].data();
  load_deviation(departure, levels, record);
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
    // The level between those two does not nest with them, but has fewer directions than are left.
    record.level = predicted_level(allowed_error(budget) / (1 + record.excess), 0);
    if (record.level != levels[2]) load_deviation(departure, {record.level}, record);
    evaluate_deviation(departure, record.level, q.data());
  }
}

void PointOperator::evaluate_in_two(const double* departure, bool reuse, PointMemory memory) {
  constexpr int lowest = adaptive_levels[1];
  CollisionRecord& record = memory.record;
  const Macro& state = equilibrium.state();
  const double unit = frequency * state.density / std::pow(state.theta, 0.5 * grid_.dimensions());
  if (reuse && record.cached.level == record.level) {
    load_deviation(departure, {lowest}, record);
    evaluate_deviation(departure, lowest, q.data());
    for (int v = 0; v < grid_.size(); ++v) q[v] += record.cached.unit * memory.cache[v];
    return;
  }
  double* rough = work_[2].data();
  load_deviation(departure, {lowest, record.level}, record);
  evaluate_deviation(departure, lowest, rough);
  evaluate_deviation(departure, record.level, q.data());
  for (int v = 0; v < grid_.size(); ++v)
    memory.cache[v] = static_cast<float>((q[v] - rough[v]) / unit);
  record.cached = {.level = record.level, .unit = unit};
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
  engine_.global->load(worker, {level}, f);
  engine_.global->evaluate(worker, level, result, loss, nullptr);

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
  engine_.global->load(worker, {level}, m);
  engine_.global->evaluate(worker, level, error, nu.data(), nullptr);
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
