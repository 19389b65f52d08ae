#include "solvers/steady/sweep_map.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "solvers/steady/model_solver.hpp"

namespace rarefy {

namespace {

const double* swept_face(int /*boundary*/, const double* face, double* /*scratch*/) { return face; }

}  // namespace

SweepMap::SweepMap(const Plan& plan, const Discretisation& space, const Partition& partition,
                   const std::vector<Boundary>& boundaries, const MomentModel& model,
                   const Chambers& chambers)
    : plan_(plan),
      space_(space),
      partition_(partition),
      boundaries_(boundaries),
      basis_(model.basis()),
      grid_(basis_.grid()),
      model_(model),
      chambers_(chambers),
      states_(space, grid_, boundaries),
      workers_([&](int /*index*/) {
        return Work{.equilibrium = Equilibrium(grid_),
                    .scratch = Buffer<double>(std::size_t{3} * grid_.size())};
      }) {
  lay_out();
}

void SweepMap::lay_out() {
  sweeper_.emplace(space_, partition_, grid_);
  frequencies_.resize(partition_.points());
  faces_ = Distribution("sweep::faces", partition_.boundary_points(), grid_.size());
}

/// Calls action(boundary, face, scratch) for this rank's.
template <class Action>
void SweepMap::for_each_boundary(Action action) {
  const int first = partition_.first_boundary();
  workers_.for_each("sweep::boundaries", faces_.extent_int(0), [&](int row, Work& work) {
    action(first + row, &faces_(row, 0), work.scratch.data());
  });
}

template <class FaceOf>
void SweepMap::gather(Eigen::VectorXd& state, FaceOf face_of) {
  double* states = state.data() + boundary_start();
  for_each_boundary([&](int b, double* face, double* scratch) {
    if (states_.offset(b) < states_.offset(b + 1))
      states_.gather(b, face_of(b, face, scratch), states);
  });
  if (partition_.ranks().size() == 1) return;
  const int first = partition_.first_boundary(), last = first + partition_.boundary_points();
  std::ranges::copy(
      partition_.ranks().join({states + states_.offset(first), states + states_.offset(last)}),
      states);
}

Eigen::VectorXd SweepMap::state_of(Moments moments) {
  Eigen::VectorXd state(boundary_start() + states_.size());
  std::memcpy(state.data(), moments.data(), moments.size_bytes());
  for_each_boundary([&](int b, double* face, double*) {
    Equilibrium equilibrium(grid_);
    const bool fits = equilibrium.fit(basis_.macro(moments[space_.point_behind(b, 0)]));
    std::fill_n(face, grid_.size(), 0.0);
    if (fits) equilibrium.add(1, nullptr, face);
  });
  gather(state, swept_face);
  if (!plan_.shock) restore_mass(state);
  swept_state_ = state;
  return state;
}

Moments SweepMap::moments_in(const Eigen::VectorXd& state) const {
  return as_moments({state.data(), state.data() + boundary_start()});
}

Eigen::VectorXd SweepMap::weights() const {
  Eigen::VectorXd result(boundary_start() + states_.size());
  for (Eigen::Index i = 0; i < boundary_start(); ++i)
    result[i] = 1 / usual_moments[i % moment_count];
  std::ranges::copy(states_.weights(plan_.scales.hottest), result.data() + boundary_start());
  return result / plan_.scales.density;
}

void SweepMap::restore_mass(Eigen::VectorXd& state) const {
  const auto held =
      chambers_.contents(space_, [&](Eigen::Index p) { return state[p * moment_count]; });
  const auto scale = [&](int cell, std::size_t from, std::size_t to) {
    const int c = chambers_.of_cell[cell];
    for (double* x = state.data() + from; chambers_.closed[c] && x < state.data() + to; ++x) {
      *x *= chambers_.initial[c] / held[c];
    }
  };
  const std::size_t per_cell = std::size_t{moment_count} * space_.element.points();
  for (int cell = 0; cell < static_cast<int>(chambers_.of_cell.size()); ++cell) {
    scale(cell, cell * per_cell, (cell + 1) * per_cell);
  }
  for (int b = 0; b < space_.boundary_points(); ++b) {
    scale(space_.face_of(b).cell, boundary_start() + states_.offset(b),
          boundary_start() + states_.offset(b + 1));
  }
}

MomentField SweepMap::inflow(const Eigen::VectorXd& state) {
  const int first = partition_.first_boundary();
  MomentField fluxes(faces_.extent(0));
  for_each_boundary([&](int b, double*, double* scratch) {
    double* rest = scratch + grid_.size();
    states_.emit(b, state.data() + boundary_start(), scratch, rest);
    fluxes[b - first] =
        flux_moments(basis_, space_.face_of(b).axis, states_.nodes(b, false), scratch, rest);
  });
  return fluxes;
}

void SweepMap::fill_sources(const Eigen::VectorXd& state, const Distribution& f,
                            const Distribution& deferred) {
  workers_.for_each("sweep::sources", partition_.points(), [&](int row, Work& work) {
    const MomentVector& m = moments_in(state)[partition_.first_point() + row];
    MomentModel::Local local;
    if (model_.describe(m, work.equilibrium, local)) {
      for (int i = 0; i < moment_count; ++i) local.base[i] += local.excess[i];
      add_product(grid_, work.equilibrium.factors(), basis_.frame(),
                  MomentBasis::polynomial(local.base), max_degree, &deferred(row, 0), &f(row, 0));
    } else {
      std::copy_n(&deferred(row, 0), f.extent(1), &f(row, 0));
    }
    frequencies_[row] = local.frequency;
    frequencies_[row].least += inertia_;
  });
}

/// What enters through a zero-gradient face is the mean of the cell behind it.
void SweepMap::copy_interior(const Distribution& f) {
  for_each_boundary([&](int b, double* face, double*) {
    if (boundaries_[b].input() != Boundary::Input::interior) return;
    for (const NodeRun& run : states_.nodes(b, false)) {
      std::fill_n(face + run.begin, run.count, 0.0);
      for (int depth = 0; depth < space_.element.side(); ++depth) {
        const double* row = &f(space_.point_behind(b, depth) - partition_.first_point(), 0);
        for (int v = run.begin; v < run.begin + run.count; ++v)
          face[v] += space_.element.rule().weights[depth] * row[v];
      }
    }
  });
}

Eigen::VectorXd SweepMap::operator()(const Eigen::VectorXd& state, const Distribution& f,
                                     const Distribution& deferred, const Correction* correction,
                                     MomentField& swept) {
  const int first = partition_.first_boundary();
  const MomentField given(faces_.extent(0));
  for_each_boundary([&](int b, double* face, double* scratch) {
    states_.emit(b, state.data() + boundary_start(), face, scratch);
    if (correction == nullptr) return;
    given[b - first] =
        flux_moments(basis_, space_.face_of(b).axis, states_.nodes(b, false), face, scratch);
  });
  fill_sources(state, f, deferred);
  sweeper_->solve(f, frequencies_, faces_);
  copy_interior(f);

  const MomentField own(partition_.points());
  const auto take = [&](int row) { own[row] = basis_.of(&f(row, 0)); };
  Kokkos::parallel_for("sweep::moments", EvenRange(0, partition_.points()), take);
  swept = partition_.join(own);
  std::ranges::copy(swept.numbers(), swept_state_.data());
  gather(swept_state_, swept_face);
  Eigen::VectorXd next = swept_state_;
  if (correction == nullptr) {
    if (!plan_.shock) restore_mass(next);
    return next;
  }

  const MomentField unmet = inflow(swept_state_);
  for (std::size_t b = 0; b < unmet.size(); ++b) {
    for (int i = 0; i < moment_count; ++i) unmet[b][i] -= given[b][i];
  }
  const MomentField change = correction->solve(moments_in(state), swept, partition_.join(unmet));
  next.head(boundary_start()) +=
      Eigen::Map<const Eigen::VectorXd>(change.numbers().data(), boundary_start());
  gather(next, [&](int b, const double* face, double* scratch) {
    std::copy_n(face, grid_.size(), scratch);
    correction->add_trace(b, change, scratch);
    return scratch;
  });
  return next;
}

MomentField SweepMap::face_moments() {
  const int first = partition_.first_boundary();
  const MomentField own(faces_.extent(0));
  for_each_boundary([&](int b, double* face, double* scratch) {
    states_.emit(b, swept_state_.data() + boundary_start(), face, scratch);
    own[b - first] = basis_.of(face);
  });
  return partition_.join(own);
}

}  // namespace rarefy
