#include "solvers/steady/sweep_map.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/sweep/cell_matrix.hpp"

namespace rarefy {

SweepMap::SweepMap(const Plan& plan, const Partition& partition, const Boundaries& boundaries,
                   const MomentModel& model, const Chambers& chambers)
    : plan_(plan),
      space_(partition.space()),
      partition_(partition),
      boundaries_(boundaries),
      phase_(model.phase()),
      chambers_(chambers),
      states_(space_, phase_, boundaries, swept_mirrors(space_, boundaries)),
      layout_(partition, phase_, states_),
      workers_([&](int /*index*/) {
        return Work{.local = model.make_local(),
                    .scratch = Buffer<double>(std::size_t{2} * phase_.size())};
      }) {
  lay_out();
}

void SweepMap::lay_out() {
  sweeper_.reset();
  faces_.reset();
  faces_filled_ = false;
  gains_.emplace(partition_.points(), phase_);
  swept_ = MomentField(gains_->frequencies.size());
  faces_.emplace(partition_, phase_, boundaries_, states_, /*sharing=*/offers_single());

  std::vector<bool> at_edge(space_.cells());
  for (const Mesh::Face& face : space_.mesh.openings())
    at_edge[face.cell] = at_edge[space_.mesh.link(face.cell, face.axis, face.side).cell] = true;
  for (int b = 0; b < space_.boundary_points(); ++b) {
    if (boundaries_[0][b].input() == Boundary::Input::interior)
      at_edge[space_.face_of(b).cell] = true;
  }
  edges_.emplace(partition_, phase_.size(), [&](int cell) { return at_edge[cell]; });
  link_partners();
}

void SweepMap::set_single(bool single) {
  if (std::exchange(single_, single) != single) sweeper_.reset();
}

void SweepMap::link_partners() {
  const Subdomains& subdomains = partition_.subdomains();
  std::vector<Exchange::Piece> pieces;
  std::size_t next = 0;
  partner_places_.clear();
  for (int b = 0; b < space_.boundary_points(); ++b) {
    const int source = space_.source_of(b), cell = space_.face_of(b).cell;
    if (subdomains.holds(cell)) partner_places_.push_back(next);
    if (source == b) continue;
    pieces.push_back({subdomains.owner(space_.face_of(source).cell), subdomains.owner(cell),
                      layout_.boundary(source), next, states_.length(source)});
    if (subdomains.holds(cell)) next += states_.length(source);
  }
  from_partners_ = Exchange(partition_.ranks(), pieces);
  partners_.resize(next);
}

/// Calls action(boundary, scratch) for this rank's.
template <class Action>
void SweepMap::for_each_boundary(Action action) {
  const int first = partition_.first_boundary();
  workers_.for_each("sweep::boundaries", partition_.boundary_points(),
                    [&](int row, Work& work) { action(first + row, work.scratch.data()); });
}

template <class Action>
void SweepMap::for_each_emitter(const Eigen::VectorXd& state, Action action) {
  from_partners_(state.data(), partners_.data());
  const int first = partition_.first_boundary();
  for_each_boundary([&](int b, double* scratch) {
    action(b,
           space_.source_of(b) == b ? state.data() + layout_.boundary(b)
                                    : partners_.data() + partner_places_[b - first],
           scratch);
  });
}

void SweepMap::gather(Eigen::VectorXd& state) {
  for_each_boundary([&](int b, double*) {
    if (states_.length(b) > 0) faces_->gather(b, state.data() + layout_.boundary(b));
  });
}

Eigen::VectorXd SweepMap::state_of(Moments moments) {
  Eigen::VectorXd state = layout_.with_moments(moments);
  faces_filled_ = false;
  for_each_boundary([&](int b, double* face) {
    std::fill_n(face, phase_.size(), 0.0);
    const Moments m = phase_.at(moments, space_.point_behind(b, 0) - partition_.first_point());
    for (int c = 0; c < phase_.components(); ++c) {
      const PhaseSpace::Species& own = phase_.owner(c);
      Equilibrium equilibrium(own.grid);
      if (equilibrium.fit(own.basis.macro(m[own.first])))
        equilibrium.add(m[c][0] / m[own.first][0], nullptr, face + phase_.offset(c));
    }
    faces_->set(b, face);
  });
  gather(state);
  restore_mass(state);
  swept_state_ = state;
  return state;
}

Eigen::VectorXd SweepMap::weights() const {
  const std::size_t components = phase_.components();
  const MomentField usual(components * partition_.points());
  for (std::size_t c = 0; c < usual.size(); ++c) {
    const double abundance = phase_.owner(static_cast<int>(c % components)).abundance;
    for (int i = 0; i < moment_count; ++i) usual[c][i] = 1 / (usual_moments[i] * abundance);
  }
  Eigen::VectorXd result = layout_.with_moments(usual);
  const int first = partition_.first_boundary();
  Kokkos::parallel_for(
      "sweep::weights", EvenRange(first, first + partition_.boundary_points()), [&](int b) {
        states_.set_weights(b, plan_.scales.hottest, result.data() + layout_.boundary(b));
      });
  return result / plan_.scales.density;
}

void SweepMap::restore_mass(Eigen::VectorXd& state) const {
  if (plan_.shock || !chambers_.any_closed()) return;
  for (int s = 0; s < phase_.species(); ++s) {
    const std::size_t own = std::size_t{moment_count} * phase_[s].first;
    const auto held = chambers_.contents(space_, partition_.subdomains(), [&](int row) {
      return state.data()[layout_.point(row) + own];
    });
    const auto scale = [&](int cell, std::size_t from, std::size_t count) {
      const int c = chambers_.of_cell[cell];
      if (!chambers_.closed[c] || held[c] == 0) return;
      for (double& x : std::span(state.data() + from, count))
        x *= chambers_.initial[s][c] / held[c];
    };
    Kokkos::parallel_for("sweep::mass", EvenRange(0, partition_.points()), [&](int row) {
      scale(space_.cell_of(partition_.first_point() + row), layout_.point(row) + own,
            std::size_t{moment_count} * phase_[s].layers);
    });
    const int first = partition_.first_boundary(), last = first + partition_.boundary_points();
    Kokkos::parallel_for("sweep::boundary_mass", EvenRange(first, last), [&](int b) {
      const std::size_t from = states_.offset(b, s);
      scale(space_.face_of(b).cell, layout_.boundary(b) + from - states_.offset(b),
            states_.offset(b, s + 1) - from);
    });
  }
}

void SweepMap::set_gains(Moments moments) {
  workers_.for_each("sweep::gains", partition_.points(), [&](int row, Work& work) {
    const bool collides = work.local->describe(phase_.at(moments, row));
    for (int c = 0; c < phase_.components(); ++c) {
      const MomentModel::Part& part = (*work.local)[c];
      const std::size_t own = std::size_t{1} * row * phase_.components() + c;
      gains_->frequencies(own) = collides ? part.frequency : Frequency{};
      gains_->frequencies(own).least += inertia_;
      for (int i = 0; i < moment_count; ++i)
        gains_->polynomials(own)[i] = collides ? part.base[i] + part.excess[i] : 0;
      if (collides) {
        gains_->set_factors(own, phase_.owner(c).grid, part.maxwellian->factors());
      } else {
        std::fill_n(&gains_->factors(own, 0), gains_->factors.extent(1), 0.0);
      }
    }
  });
}

/// What enters through a zero-gradient face is the mean of the cell behind it.
void SweepMap::copy_interior() {
  if (edges_->rows.size() == 0) return;
  const SampledRows f = edge_rows();
  for_each_boundary([&](int b, double*) {
    if (boundaries_[0][b].input() != Boundary::Input::interior) return;
    double* face = faces_->row(b);
    for (int c = 0; c < phase_.components(); ++c) {
      for (const NodeRun& run : states_.nodes(b, false)) {
        const std::ptrdiff_t first = phase_.offset(c) + run.begin;
        std::fill_n(face + first, run.count, 0.0);
        for (int depth = 0; depth < space_.element.side(); ++depth) {
          add_multiple(space_.element.rule().weights[depth],
                       f.at_point(space_.point_behind(b, depth)) + first, run.count, face + first);
        }
      }
    }
  });
}

Eigen::VectorXd SweepMap::operator()(const Eigen::VectorXd& state, const SampledRows& f,
                                     const SampledRows& deferred, Correction* correction) {
  // What has no state gives the same inflow every time, or gets it within the sweep.
  const auto lags = [&](int b) { return states_.length(space_.source_of(b)) > 0; };
  const std::size_t components = phase_.components();
  const MomentField unmet(correction != nullptr ? partition_.boundary_points() * components : 0);
  const int first = partition_.first_boundary();
  for_each_emitter(state, [&](int b, const double* own, double* scratch) {
    if (lags(b) || !faces_filled_) faces_->emit(b, own, scratch);
    if (correction != nullptr && lags(b))
      faces_->add_inflow(b, -1, &unmet[(b - first) * components], scratch);
  });
  faces_filled_ = true;
  const MomentField before = layout_.moments_in(state);
  set_gains(before);
  if (!sweeper_) {
    const BoxSettings settings{states_.mirrors(), single_ ? plan_.scales.density : 0,
                               &faces_->box_faces()};
    sweeper_ = plan_.geometry.mapped() ? make_mapped_sweeper(space_, partition_, phase_)
                                       : make_box_sweeper(space_, partition_, phase_, settings);
  }
  sweeper_->solve({*gains_, deferred, faces_->rows(), swept_, {f, edge_rows()}});
  copy_interior();

  swept_state_ = layout_.with_moments(swept_);
  gather(swept_state_);
  if (correction == nullptr) {
    Eigen::VectorXd next = layout_.vectors().copy(swept_state_);
    restore_mass(next);
    return next;
  }

  for_each_emitter(swept_state_, [&](int b, const double* own, double* scratch) {
    if (!lags(b)) return;
    faces_->emit(b, own, scratch);
    faces_->add_inflow(b, 1, &unmet[(b - first) * components], scratch);
  });
  const MomentField change = correction->solve(before, swept_, unmet);
  Eigen::VectorXd next = layout_.with_moments(swept_);
  Kokkos::parallel_for("sweep::correct", EvenRange(0, partition_.points()), [&](int row) {
    add_multiple(1, phase_.at(change, row)[0].data(), moment_count * phase_.components(),
                 next.data() + layout_.point(row));
  });
  for_each_boundary([&](int b, double* scratch) {
    if (states_.length(b) == 0) return;
    const auto add_trace = [&](double* face) { correction->add_trace(b, change, face); };
    faces_->gather(b, add_trace, next.data() + layout_.boundary(b), scratch);
  });
  return next;
}

MomentField SweepMap::face_moments() {
  const int first = partition_.first_boundary();
  const std::size_t components = phase_.components();
  const MomentField own(partition_.boundary_points() * components);
  for_each_emitter(swept_state_, [&](int b, const double* state, double* scratch) {
    faces_->emit(b, state, scratch);
    faces_->take_moments(b, &own[(b - first) * components]);
  });
  return partition_.join(own);
}

std::vector<double> SweepMap::arrivals() {
  const int first = partition_.first_boundary(), species = phase_.species();
  std::vector<double> own(std::size_t{1} * partition_.boundary_points() * species);
  for_each_boundary([&](int b, double*) {
    for (int s = 0; s < species; ++s) own[(b - first) * species + s] = faces_->arrivals(b, s);
  });
  return own;
}

}  // namespace rarefy
