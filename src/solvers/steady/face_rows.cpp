#include "solvers/steady/face_rows.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "solvers/correction/reflection.hpp"
#include "solvers/sweep/cell_matrix.hpp"

namespace rarefy {

FaceRows::FaceRows(const Partition& partition, const PhaseSpace& phase,
                   const Boundaries& boundaries, const BoundaryStates& states, bool sharing)
    : phase_(phase), boundaries_(boundaries), states_(states), first_(partition.first_boundary()) {
  const int end = first_ + partition.boundary_points();
  for (int b = first_; b < end; ++b)
    box_.rows.push_back(sharing && may_share(b) ? Mesh::none : box_.first_shared++);

  std::map<std::tuple<int, Vector, double, Vector>, int> known;
  std::vector<int> examples;
  for (int b = first_; b < end; ++b) {
    if (box_.rows[b - first_] != Mesh::none) continue;
    const Boundary& law = boundaries[0][b];
    const auto [entry, added] = known.try_emplace(
        {partition.space().face_of(b).surface, law.normal(), law.theta(), law.velocity()},
        static_cast<int>(examples.size()));
    if (added) examples.push_back(b);
    box_.rows[b - first_] = box_.first_shared + entry->second;
  }
  rows_ = Distribution("sweep::faces", box_.first_shared + examples.size(), phase.size());
  if (examples.empty()) return;
  box_.multiples.assign(place(end, 0), 1);
  box_.leaving = MomentField(place(end, 0));
  shared_moments_ = shared_fluxes_ = MomentField(examples.size() * phase.components());
  Kokkos::parallel_for("faces::shared", EvenRange(0, static_cast<int>(examples.size())),
                       [&](int index) { fill_shared(examples[index]); });
}

bool FaceRows::may_share(int boundary) const {
  return std::ranges::all_of(boundaries_, [&](const std::vector<Boundary>& laws) {
    const Boundary::Input input = laws[boundary].input();
    const Condition& condition = laws[boundary].condition();
    return input == Boundary::Input::nothing ||
           (input == Boundary::Input::outflow && condition.type == BoundaryType::wall &&
            condition.wall.outgassing == 0 && !condition.wall.oscillates());
  });
}

std::size_t FaceRows::shared_place(int boundary, int component) const {
  return std::size_t{1} * (box_.rows[boundary - first_] - box_.first_shared) * phase_.components() +
         component;
}

// A wall's row is what it returns for a unit of outflow.
void FaceRows::fill_shared(int boundary) {
  for (int s = 0; s < phase_.species(); ++s)
    boundaries_[s][boundary].emit(1, row(boundary) + phase_[s].offset());
  phase_.take_moments(row(boundary), &shared_moments_[shared_place(boundary, 0)]);
  std::vector<double> scratch(phase_.nodes());
  for (int c = 0; c < phase_.components(); ++c)
    shared_fluxes_[shared_place(boundary, c)] = inflow_in_row(boundary, c, scratch.data());
}

void FaceRows::set(int boundary, double* face) {
  if (!shares(boundary)) {
    std::copy_n(face, phase_.size(), row(boundary));
    return;
  }
  for (int c = 0; c < phase_.components(); ++c) {
    for (const NodeRun& run : states_.nodes(boundary, false))
      std::fill_n(face + phase_.offset(c) + run.begin, run.count, 0.0);
  }
  phase_.take_moments(face, &box_.leaving[place(boundary, 0)]);
}

void FaceRows::emit(int boundary, const double* state, double* scratch) {
  if (!shares(boundary)) return states_.emit(boundary, state, row(boundary), scratch);
  for (int s = 0; s < phase_.species() && states_.length(boundary) > 0; ++s)
    std::fill_n(&box_.multiples[place(boundary, phase_[s].first)], phase_[s].layers, state[s]);
}

void FaceRows::gather(int boundary, double* state) const {
  if (!shares(boundary)) return states_.gather(boundary, row(boundary), state);
  for (int s = 0; s < phase_.species() && states_.length(boundary) > 0; ++s)
    state[s] = arrivals(boundary, s);
}

void FaceRows::gather(int boundary, const std::function<void(double*)>& change, double* state,
                      double* scratch) const {
  shares(boundary) ? std::fill_n(scratch, phase_.size(), 0.0)
                   : std::copy_n(row(boundary), phase_.size(), scratch);
  change(scratch);
  states_.gather(boundary, scratch, state);
  for (std::size_t s = 0; shares(boundary) && s < states_.length(boundary); ++s)
    state[s] += arrivals(boundary, static_cast<int>(s));
}

MomentVector FaceRows::inflow_in_row(int boundary, int component, double* scratch) const {
  return flux_moments(phase_.owner(component).basis, boundaries_[0][boundary].normal(),
                      states_.nodes(boundary, false), row(boundary) + phase_.offset(component),
                      scratch);
}

void FaceRows::add_inflow(int boundary, double sign, MomentVector* fluxes, double* scratch) const {
  const bool shared = shares(boundary);
  for (int c = 0; c < phase_.components(); ++c) {
    const MomentVector flux =
        shared ? shared_fluxes_[shared_place(boundary, c)] : inflow_in_row(boundary, c, scratch);
    add_multiple(shared ? sign * box_.multiples[place(boundary, c)] : sign, flux.data(),
                 moment_count, fluxes[c].data());
  }
}

void FaceRows::take_moments(int boundary, MomentVector* moments) const {
  if (!shares(boundary)) return phase_.take_moments(row(boundary), moments);
  for (int c = 0; c < phase_.components(); ++c) {
    moments[c] = box_.leaving[place(boundary, c)];
    add_multiple(box_.multiples[place(boundary, c)],
                 shared_moments_[shared_place(boundary, c)].data(), moment_count,
                 moments[c].data());
  }
}

double FaceRows::arrivals(int boundary, int species) const {
  const Boundary& law = boundaries_[species][boundary];
  const PhaseSpace::Species& own = phase_[species];
  if (!shares(boundary)) return law.outflow(row(boundary) + own.offset());
  return dot(own.basis.fluxes(box_.leaving[place(boundary, own.first)]).momentum, law.normal());
}

}  // namespace rarefy
