#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "base/core/aligned.hpp"
#include "base/parallel/space.hpp"
#include "physics/collision/spectral.hpp"
#include "physics/velocity/equilibrium.hpp"
#include "setup/case/case.hpp"

namespace rarefy {

/// What the operator remembers of a cell: the first entries of its row in a View of records. The
/// rest of the row is the cached Q(M, M), in single precision. A row of zeros is a fresh cell.
struct Record {
  enum Entry {
    level,
    excess,  ///< the measured error of the directions over the usual one, less 1
    cached_level,
    cached_size,  ///< |Q(M, M)| / (nu n)
    cached_unit,  ///< the cached numbers are Q(M, M) over this times n^2
    cached_theta,
    cached_velocity,
    cost = cached_velocity + 3,  ///< directions evaluated since the ranks were last balanced
    header
  };
};

/// One thread's buffers, holding the cell that it is working on as f = M + g.
struct alignas(64) CollisionCell {
  CollisionCell(const VelocityGrid& grid, Worker owner);

  Worker worker;
  Equilibrium equilibrium;
  double deviation = 0;  ///< |g| / n, in the L1 norm
  double rate = 0;       ///< p / viscosity
  double frequency = 0;  ///< the mean of nu
  Buffer<double> g, q, nu;
  std::array<Buffer<double>, 3> spare;  ///< the caller's own
  std::array<Buffer<double>, 3> work;   ///< the operator's own
  Buffer<float> cached;
  std::int64_t evaluations = 0, skipped = 0;
};

/// How well one evaluation must be made.
struct Demand {
  double weight = 1;     ///< the share of an error in Q / nu that reaches the solution
  double largest = 0;    ///< the flow's signal: the largest weight x deviation of any cell
  double slack = 0;      ///< the share of that signal that a stale Q(M, M) may cost
  bool check = false;    ///< measure the error of the directions by doubling them
  bool conserve = true;  ///< false leaves the removal of the invariants to the caller
};

/// The case's collision operator, cell by cell. Q conserves mass, momentum and energy to rounding,
/// and vanishes on the discrete Maxwellian.
class CollisionOperator {
 public:
  /// The settings must be planned, and the grid must outlive the operator.
  CollisionOperator(const VelocityGrid& grid, const Gas& gas, const CollisionSettings& settings);

  [[nodiscard]] Operator model() const { return settings_.model; }
  [[nodiscard]] bool adaptive() const { return spectral_ && !settings_.directions; }
  [[nodiscard]] int record_size() const;
  /// p / viscosity
  [[nodiscard]] double relaxation_rate(const Macro& state) const;
  /// The mean collision frequency over that.
  [[nodiscard]] double frequency_ratio() const { return frequency_ratio_; }
  [[nodiscard]] double prandtl() const { return prandtl_; }

  /// Calls action(index, cell) for each index. Cells go to whichever thread is free, since their
  /// costs differ. With fewer cells than threads, the directions are shared out instead.
  template <class Action>
  void for_each(const char* label, int count, const Action& action) {
    CollisionCell* cells = cells_.data();
    if (count < static_cast<int>(cells_.size())) {
      cells->worker.spread = true;
      for (int index = 0; index < count; ++index) action(index, *cells);
      cells->worker.spread = false;
      return;
    }
    const auto tokens = tokens_;
    Kokkos::parallel_for(label, DynamicRange(0, count).set_chunk_size(1), [=, &action](int index) {
      const int token = tokens.acquire();
      action(index, cells[token]);
      tokens.release(token);
    });
  }

  /// Loads f into the cell. False if the grid holds no Maxwellian with its moments.
  bool split(CollisionCell& cell, const double* f) const;

  /// The share of an error in Q / nu that reaches the solution within a time.
  [[nodiscard]] static double weight(const CollisionCell& cell, double horizon) {
    return std::min(1.0, cell.frequency * horizon);
  }

  /// Sets the record's level from the error that the cell's own signal predicts.
  void choose_level(const CollisionCell& cell, const Demand& demand, double* record) const;

  /// cell.q = Q(M + g) and cell.nu, at the record's level; a check may raise that. `g` is cell.g,
  /// or another deviation from the same Maxwellian.
  void evaluate(CollisionCell& cell, const double* g, const Demand& demand, double* record);

  /// Gas too cold for the modes, where only a model operator is stable.
  [[nodiscard]] bool unresolved(const Macro& state) const;

  /// On this rank: evaluations, cells that needed none, and transforms.
  [[nodiscard]] std::array<double, 3> counts() const;

 private:
  void evaluate_deviation(CollisionCell& cell, const double* g, int level, double* q);
  void evaluate_checked(CollisionCell& cell, const double* g, const Demand& demand, double* record);
  void evaluate_whole(CollisionCell& cell, const double* g, const Demand& demand, double* record);
  void restore_tail_losses(CollisionCell& cell, const double* g) const;
  void cache_equilibrium_error(CollisionCell& cell, double* record);

  const VelocityGrid& grid_;
  Gas gas_;
  CollisionSettings settings_;
  double unit_viscosity_ = 0;  ///< viscosity / m at theta = 1
  double frequency_ratio_ = 1, prandtl_ = 1;
  std::unique_ptr<SpectralOperator> spectral_;
  Kokkos::Experimental::UniqueToken<Space> tokens_;
  std::vector<CollisionCell> cells_;
};

}  // namespace rarefy
