#include "solvers/steady/sweep_map.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {

SweepMap::SweepMap(const Domain& domain, CollisionOperator& collisions, const CheapModel& model,
                   const Chambers& chambers)
    : domain_(domain),
      collisions_(collisions),
      model_(model),
      chambers_(chambers),
      states_(domain),
      scratch_("sweep::scratch", Space().concurrency(), 3 * domain.grid.size()) {
  lay_out();
}

void SweepMap::lay_out() {
  sweeper_.emplace(domain_);
  frequencies_.resize(domain_.own_points());
  const auto [first, last] = domain_.own_boundaries();
  faces_ = Distribution("sweep::faces", last - first, domain_.grid.size());
}

/// Calls action(boundary, face, scratch) for this rank's; scratch has room for three distributions.
template <class Action>
void SweepMap::for_each_boundary(Action action) {
  const std::array<int, 2> own = domain_.own_boundaries();
  const auto visit = [&](int boundary) {
    const int token = tokens_.acquire();
    action(boundary, &faces_(boundary - own[0], 0), &scratch_(token, 0));
    tokens_.release(token);
  };
  Kokkos::parallel_for("sweep::boundaries", DynamicRange(own[0], own[1]).set_chunk_size(1), visit);
}

void SweepMap::gather(Eigen::VectorXd& state) {
  double* states = state.data() + boundary_start();
  for_each_boundary([&](int b, double* face, double*) { states_.gather(b, face, states); });
  share(states);
}

void SweepMap::share(double* states) const {
  if (domain_.ranks.size() == 1) return;
  const auto [first, last] = domain_.own_boundaries();
  const std::vector<double> all =
      domain_.ranks.join({states + states_.offset(first), states + states_.offset(last)});
  std::copy(all.begin(), all.end(), states);
}

Eigen::VectorXd SweepMap::state_of(const std::vector<MomentVector>& moments) {
  Eigen::VectorXd state(boundary_start() + states_.size());
  std::ranges::copy(as_doubles(moments), state.data());
  for_each_boundary([&](int b, double* face, double*) {
    Equilibrium equilibrium(domain_.grid);
    const bool fits = equilibrium.fit(domain_.basis.macro(moments[domain_.point_behind(b, 0)]));
    std::fill_n(face, domain_.grid.size(), 0.0);
    if (fits) equilibrium.add(1, nullptr, face);
  });
  gather(state);
  if (!domain_.problem.shock_mach) restore_mass(state);
  swept_state_ = state;
  return state;
}

std::vector<MomentVector> SweepMap::moments_in(const Eigen::VectorXd& state) const {
  return as_moments({state.data(), state.data() + boundary_start()});
}

Eigen::VectorXd SweepMap::weights() const {
  // Higher moments of a Maxwellian are larger numbers.
  constexpr MomentVector usual{1, 1, 1, 1, 3, 3, 3, 2, 2, 2, 6, 6, 6, 25};
  Eigen::VectorXd result(boundary_start() + states_.size());
  for (Eigen::Index i = 0; i < boundary_start(); ++i) result[i] = 1 / usual[i % moment_count];
  std::ranges::copy(states_.weights(), result.data() + boundary_start());
  return result / domain_.outlook.states[0].density;
}

void SweepMap::restore_mass(Eigen::VectorXd& state) const {
  const auto held =
      chambers_.contents(domain_, [&](Eigen::Index p) { return state[p * moment_count]; });
  const auto scale = [&](int cell, std::size_t from, std::size_t to) {
    const int c = chambers_.of_cell[cell];
    for (double* x = state.data() + from; chambers_.closed[c] && x < state.data() + to; ++x) {
      *x *= chambers_.initial[c] / held[c];
    }
  };
  const std::size_t per_cell = std::size_t{moment_count} * domain_.element.points();
  for (int cell = 0; cell < static_cast<int>(chambers_.of_cell.size()); ++cell) {
    scale(cell, cell * per_cell, (cell + 1) * per_cell);
  }
  for (int b = 0; b < static_cast<int>(domain_.boundaries.size()); ++b) {
    scale(domain_.face_of(b).cell, boundary_start() + states_.offset(b),
          boundary_start() + states_.offset(b + 1));
  }
}

std::vector<MomentVector> SweepMap::inflow(const Eigen::VectorXd& state) {
  const int first = domain_.own_boundaries()[0];
  std::vector<MomentVector> fluxes(faces_.extent(0));
  for_each_boundary([&](int b, double*, double* scratch) {
    double* rest = scratch + domain_.grid.size();
    states_.emit(b, state.data() + boundary_start(), scratch, rest);
    fluxes[b - first] = flux_moments(domain_.basis, domain_.face_of(b).axis,
                                     states_.nodes(b, false), scratch, rest);
  });
  return fluxes;
}

void SweepMap::fill_sources(const Eigen::VectorXd& state, const Distribution& f,
                            const Distribution& deferred) {
  collisions_.for_each("sweep::sources", domain_.own_points(), [&](int row, CollisionCell& cell) {
    MomentVector m;
    std::copy_n(state.data() + Eigen::Index{moment_count} * (domain_.first_point() + row),
                moment_count, m.begin());
    CheapModel::Local local;
    if (model_.describe(m, cell.equilibrium, local)) {
      for (int i = 0; i < moment_count; ++i) local.base[i] += local.excess[i];
      add_product(domain_.grid, cell.equilibrium.factors(), domain_.basis.frame(),
                  MomentBasis::polynomial(local.base), max_degree, &deferred(row, 0), &f(row, 0));
    } else {
      std::copy_n(&deferred(row, 0), f.extent(1), &f(row, 0));
    }
    frequencies_[row] = local.frequency;
  });
}

/// What enters through a zero-gradient face is the mean of the cell behind it.
void SweepMap::copy_interior(const Distribution& f) {
  for_each_boundary([&](int b, double* face, double*) {
    if (domain_.boundaries[b].input() != Boundary::Input::interior) return;
    for (const NodeRun& run : states_.nodes(b, false)) {
      std::fill_n(face + run.begin, run.count, 0.0);
      for (int depth = 0; depth < domain_.element.side(); ++depth) {
        const double* row = &f(domain_.point_behind(b, depth) - domain_.first_point(), 0);
        for (int v = run.begin; v < run.begin + run.count; ++v)
          face[v] += domain_.element.rule().weights[depth] * row[v];
      }
    }
  });
}

Eigen::VectorXd SweepMap::operator()(const Eigen::VectorXd& state, const Distribution& f,
                                     const Distribution& deferred, const Synthetic* synthetic,
                                     std::vector<MomentVector>& swept) {
  const int first = domain_.own_boundaries()[0];
  std::vector<MomentVector> given(faces_.extent(0));
  for_each_boundary([&](int b, double* face, double* scratch) {
    states_.emit(b, state.data() + boundary_start(), face, scratch);
    if (synthetic == nullptr) return;
    given[b - first] = flux_moments(domain_.basis, domain_.face_of(b).axis, states_.nodes(b, false),
                                    face, scratch);
  });
  fill_sources(state, f, deferred);
  sweeper_->solve(f, frequencies_, faces_);
  copy_interior(f);

  std::vector<MomentVector> own(domain_.own_points());
  const auto take = [&](int row) { own[row] = domain_.basis.of(&f(row, 0)); };
  Kokkos::parallel_for("sweep::moments", EvenRange(0, domain_.own_points()), take);
  swept = domain_.join(own);
  std::ranges::copy(as_doubles(swept), swept_state_.data());
  gather(swept_state_);
  Eigen::VectorXd next = swept_state_;
  if (synthetic == nullptr) {
    if (!domain_.problem.shock_mach) restore_mass(next);
    return next;
  }

  std::vector<MomentVector> unmet = inflow(swept_state_);
  for (std::size_t b = 0; b < unmet.size(); ++b) {
    for (int i = 0; i < moment_count; ++i) unmet[b][i] -= given[b][i];
  }
  const std::vector<MomentVector> correction =
      synthetic->correction(moments_in(state), swept, domain_.join(unmet));
  next.head(boundary_start()) +=
      Eigen::Map<const Eigen::VectorXd>(as_doubles(correction).data(), boundary_start());
  double* states = next.data() + boundary_start();
  for_each_boundary([&](int b, double* face, double* scratch) {
    if (states_.offset(b) == states_.offset(b + 1)) return;
    std::copy_n(face, domain_.grid.size(), scratch);
    synthetic->add_trace(b, correction, scratch);
    states_.gather(b, scratch, states);
  });
  share(states);
  return next;
}

std::vector<MomentVector> SweepMap::face_moments() {
  const int first = domain_.own_boundaries()[0];
  std::vector<MomentVector> own(faces_.extent(0));
  for_each_boundary([&](int b, double* face, double* scratch) {
    states_.emit(b, swept_state_.data() + boundary_start(), face, scratch);
    own[b - first] = domain_.basis.of(face);
  });
  return domain_.join(own);
}

}  // namespace rarefy
