#include "physics/collision/relaxation.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "physics/velocity/basis.hpp"

namespace rarefy {
namespace {

/// exp(-x) for x >= 0, to fourth order at 0, in a form that vectorises.
inline double decay_factor(double x) {
  const double y = x / 16;
  return square(square(square(square(1 / (1 + y * (1 + y * (0.5 + y / 6)))))));
}

/// Where the step left f below the size of its ripples, f may neither grow nor be negative. The
/// moments are then restored by a multiple of f itself, which adds nothing to empty tails.
bool gate_ripples(CollisionCell& cell, const double* before, double* f) {
  const VelocityGrid& grid = cell.equilibrium.grid();
  const int nodes = grid.size();
  const double ripple = -3 * *std::min_element(f, f + nodes);
  if (ripple <= 0) return false;
  double* gated = cell.q.data();
  for (int v = 0; v < nodes; ++v) {
    gated[v] = f[v] < ripple ? std::clamp(f[v], 0.0, std::max(before[v], 0.0)) : f[v];
  }
  const Frame& frame = cell.equilibrium.frame();
  const Monomials held = moments(grid, frame, gated, 4);
  Eigen::Matrix<double, invariant_count, invariant_count> gram;
  Eigen::Matrix<double, invariant_count, 1> lost;
  const double density = cell.equilibrium.state().density;
  for (int i = 0; i < invariant_count; ++i) {
    for (int j = 0; j < invariant_count; ++j) gram(i, j) = product_moment(held, i, j) / density;
    lost[i] = (i == 0 ? 1 : i == 4 ? grid.dimensions() : 0) - gram(i, 0);
    if (gram(i, i) == 0) gram(i, i) = 1;
  }
  const Eigen::Matrix<double, invariant_count, 1> c = gram.ldlt().solve(lost);
  if (!c.allFinite()) return false;
  for (int v = 0; v < nodes; ++v) {
    double factor = 1 + c[0];
    for (int a = 0; a < 3; ++a) {
      const double xi = (grid.velocities(a)[v] - frame.origin[a]) / frame.speed;
      factor += xi * (c[1 + a] + c[4] * xi);
    }
    f[v] = factor * gated[v];
  }
  return true;
}

}  // namespace

// Heun's method for g' = -mu g + (Q + mu g), with the integrating factor exp(-mu t). A mu near the
// mean of nu is the most accurate, but fast molecules need most of their own nu to stay stable.
RelaxationOutcome relax(CollisionOperator& collisions, CollisionCell& cell,
                        const RelaxationStep& step, double* f, double* record) {
  if (!collisions.split(cell, f)) {
    record[Record::level] = 0;
    return {};
  }
  const double dt = step.dt, weight = CollisionOperator::weight(cell, step.horizon);
  RelaxationOutcome outcome{weight * cell.deviation};
  // After several collision times within one step, little is left of g or of errors in it.
  const double memory = std::min(1.0, std::exp(2 - 0.5 * cell.frequency * dt));
  Demand demand{weight * memory, std::max(step.largest, outcome.signal), 4e-3, step.check};
  demand.conserve = false;  // each stage is projected instead
  collisions.choose_level(cell, demand, record);
  if (record[Record::level] == 0) {
    cell.skipped += collisions.model() == Operator::boltzmann || cell.deviation == 0 ? 1 : 0;
    if (cell.deviation == 0) return outcome;
  }

  const int nodes = cell.equilibrium.grid().size();
  double *g = cell.g.data(), *mu = cell.spare[0].data(), *stage = cell.spare[1].data();
  const double *q = cell.q.data(), *nu = cell.nu.data();
  collisions.evaluate(cell, g, demand, record);
  const double mean = record[Record::level] == 0 ? nu[0] : cell.frequency;
#pragma omp simd
  for (int v = 0; v < nodes; ++v) {
    mu[v] = 0.75 * nu[v] > mean ? 0.75 * nu[v] : mean;
    const double factor = decay_factor(mu[v] * dt), push = dt * (q[v] + mu[v] * g[v]);
    stage[v] = factor * (g[v] + push);
    g[v] = factor * (g[v] + 0.5 * push);
  }
  cell.equilibrium.remove_invariants(stage);
  demand.check = false;
  collisions.evaluate(cell, stage, demand, record);
#pragma omp simd
  for (int v = 0; v < nodes; ++v) g[v] += 0.5 * dt * (q[v] + mu[v] * stage[v]);
  cell.equilibrium.remove_invariants(g);

  if (step.gate) std::copy_n(f, nodes, stage);
  cell.equilibrium.add(1, g, f);
  if (step.gate) outcome.gated = gate_ripples(cell, stage, f);
  return outcome;
}

}  // namespace rarefy
