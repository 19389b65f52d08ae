#pragma once

#include <algorithm>
#include <cstdint>

#include "base/core/aligned.hpp"
#include "physics/collision/engine.hpp"
#include "physics/collision/rates.hpp"
#include "physics/collision/records.hpp"
#include "physics/collision/spectral.hpp"

namespace rarefy {

/// A deviation this small is rounding.
inline constexpr double rounding_deviation = 1e-13;

/// What a local box's level adds to the lowest level's Q changes little once the flow has settled.
/// So it may be kept in the cache, and stand in for all but the lowest level's directions.
enum class Refinement { evaluate, keep, reuse };

/// One point's share of an ErrorBudget.
struct PointBudget {
  double weight = 1;      ///< the share of an error in Q / nu that reaches the solution
  double largest = 0;     ///< the flow's signal: the largest weight x deviation of any point
  double slack = 0;       ///< the share of that signal that a stale Q(M, M) may cost
  bool check = false;     ///< measure the error of the directions by doubling them
  bool keep_box = false;  ///< a local box keeps the size in the record
  bool conserve = true;   ///< false leaves the removal of the invariants to the caller
  Refinement refinement = Refinement::evaluate;
};

/// A point's record, and its row of the cache.
struct PointMemory {
  CollisionRecord& record;
  float* cache;
};

/// The collision operator at one point, in one thread's buffers. It serves one gas, or a like pair.
class alignas(64) PointOperator {
 public:
  /// The arguments must outlive the object.
  PointOperator(const VelocityGrid& grid, const RelaxationRates& rates, const CollisionPlan& plan,
                const SpectralEngine& engine, Worker owner);

  /// Takes f as M + g. False if the grid holds no Maxwellian with its moments.
  bool split(const double* f);

  /// The share of an error in Q / nu that reaches the solution within a time.
  [[nodiscard]] double weight(double horizon) const { return std::min(1.0, frequency * horizon); }

  /// The level M whose usual error the point can afford.
  [[nodiscard]] int affordable_level(const PointBudget& budget,
                                     const CollisionRecord& record) const;

  /// The error in Q / (nu n) that the point can afford; 0 if M is fixed.
  [[nodiscard]] double affordable_error(const PointBudget& budget) const;

  /// The heat flux's rate over the stress's, in the model that may stand in for Q.
  [[nodiscard]] double model_prandtl() const;
  /// That model's collision frequency on the nodes: for the Boltzmann operator, a share of the
  /// true.
  void model_frequency(double share, double* result) const;

  /// The local box that evaluate() takes.
  void choose_box(const double* departure, const PointBudget& budget, BoxSize& box);
  /// Sets q = Q(M + departure) and nu, at the record's level; a check may raise that. `departure`
  /// is g, or another deviation from the same Maxwellian.
  void evaluate(const double* departure, const PointBudget& budget, PointMemory memory);

  [[nodiscard]] Operator model() const { return plan_.model; }

  Worker worker;
  Equilibrium equilibrium;
  double deviation = 0;  ///< |g| / n, in the L1 norm
  double rate = 0;       ///< p / viscosity
  double frequency = 0;  ///< the mean of nu
  Buffer<double> g, q, nu;
  std::array<Buffer<double>, 3> spare;  ///< the caller's own
  std::int64_t evaluations = 0, skipped = 0;

 private:
  /// In thermal speeds.
  [[nodiscard]] double spacing() const;
  /// Gas too cold for the modes, where only a model operator is stable.
  [[nodiscard]] bool unresolved() const;
  [[nodiscard]] double allowed_error(const PointBudget& budget) const;
  void load_deviation(const double* departure, const Levels& levels, const CollisionRecord& record);
  void evaluate_model(const double* departure);
  void evaluate_deviation(const double* departure, int level, double* result);
  void evaluate_checked(const double* departure, const PointBudget& budget,
                        CollisionRecord& record);
  void evaluate_in_two(const double* departure, bool reuse, PointMemory memory);
  void evaluate_whole(const double* departure, const PointBudget& budget, PointMemory memory);
  void cache_equilibrium_error(PointMemory memory);
  void restore_tail_losses(const double* departure, const BoxSize& box);

  const VelocityGrid& grid_;
  const RelaxationRates& rates_;
  const CollisionPlan& plan_;
  const SpectralEngine& engine_;
  std::array<Buffer<double>, 3> work_;
  /// If `cored_`, Q is taken about `core_`, and `rest_` is f less that.
  bool cored_ = false;
  Equilibrium core_;
  Buffer<double> rest_;
};

}  // namespace rarefy
