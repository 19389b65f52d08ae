#include "solvers/implicit/stages.hpp"

#include <algorithm>
#include <utility>

namespace rarefy {

Stages::Stages(const Partition& partition, const Distribution& f, ModelSolver& model,
               const Remainder& remainder, Solve solve, Gain gain)
    : partition_(partition),
      f_(f),
      model_(model),
      remainder_(remainder),
      solve_(std::move(solve)),
      gain_(std::move(gain)),
      start_(partition.rows("stages::start", f.extent(1))),
      source_(partition.rows("stages::source", f.extent(1))) {
  for (int stage = 0; stage < Tableau::last; ++stage) {
    rates_[stage].f = partition.rows("stages::rate", f.extent(1));
  }
  rates_[Tableau::last].f = rates_[1].f;
  rates_[0].moments = MomentField(model.all_moments().size());
}

void Stages::mark_start() {
  Kokkos::deep_copy(start_, f_);
  start_moments_ = model_.all_moments();
  const std::span<double> state = model_.state();
  samples_[0].state.assign(state.begin(), state.end());
}

void Stages::return_to_start() {
  Kokkos::deep_copy(f_, start_);
  model_.start(partition_.own_part(start_moments_));
  std::ranges::copy(samples_[0].state, model_.state().begin());
}

const Tableau& Stages::tableau(const Step& step) const {
  return step.from == 0 ? starting_tableau : running_tableau;
}

MomentField Stages::moved(const Step& step, const Tableau::Row& weights, int count) const {
  MomentField result = start_moments_;
  const std::span<double> sum = result.numbers();
  for (int j = 0; j < count; ++j) {
    const std::span<double> rate = rates_[j].moments.numbers();
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += step.length * weights[j] * rate[i];
  }
  return result;
}

void Stages::form_known(const Step& step, int stage) {
  const Tableau::Row& weights = tableau(step).a[stage];
  const int nodes = f_.extent_int(1);
  const auto form = [&](int row) {
    double* sum = &source_(row, 0);
    std::copy_n(&start_(row, 0), nodes, sum);
    for (int j = 0; j < stage; ++j) {
      const double *rate = &rates_[j].f(row, 0), weight = step.length * weights[j];
      for (int v = 0; weight != 0 && v < nodes; ++v) sum[v] += weight * rate[v];
    }
    std::copy_n(sum, nodes, &rates_[stage].f(row, 0));
  };
  Kokkos::parallel_for("implicit::known", EvenRange(0, partition_.points()), form);
}

// The polynomial through the start and the two latest samples. The first step's stages are too
// rough for that.
void Stages::guess(const Step& step, int stage) {
  std::vector<const Sample*> known{&samples_[step.from == 0 ? stage - 1 : 0]};
  if (step.from > 0) known.push_back(stage > 2 ? &samples_[stage - 2] : &earlier_);
  if (step.from > 0 && stage > 1) known.push_back(&samples_[stage - 1]);
  const double age = step.age_at(tableau(step).place(stage));
  const std::span<double> state = model_.state();
  std::ranges::fill(state, 0.0);
  for (const Sample* sample : known) {
    double weight = 1;
    for (const Sample* other : known) {
      if (other != sample) weight *= (age - other->age) / (sample->age - other->age);
    }
    for (std::size_t i = 0; i < state.size(); ++i) state[i] += weight * sample->state[i];
  }
}

bool Stages::solve_stage(const Step& step, int stage) {
  const Tableau& method = tableau(step);
  const double inertia = 1 / (Tableau::diagonal * step.length);
  const double age = step.age_at(method.place(stage));
  Rate& rate = rates_[stage];
  remainder_.form_source(model_.guessed_moments(), inertia, rate.f, source_);
  if (!solve_(source_, step.time_at(method.place(stage)))) return false;

  rate.moments = moved(step, method.a[stage], stage);
  const std::span<double> known = rate.moments.numbers(), found = model_.all_moments().numbers();
  for (std::size_t i = 0; i < known.size(); ++i) known[i] = inertia * (found[i] - known[i]);
  rate.totals = gain_();
  const std::span<double> state = model_.state();
  samples_[stage] = {.age = age, .state = {state.begin(), state.end()}};
  return true;
}

void Stages::form_rate(const Step& step, int stage) {
  const double inertia = 1 / (Tableau::diagonal * step.length);
  const int nodes = f_.extent_int(1);
  const auto form = [&](int row) {
    const double* f = &f_(row, 0);
    double* rate = &rates_[stage].f(row, 0);
    for (int v = 0; v < nodes; ++v) rate[v] = inertia * (f[v] - rate[v]);
  };
  Kokkos::parallel_for("implicit::rate", EvenRange(0, partition_.points()), form);
}

bool Stages::take(const Step& step) {
  samples_[0].age = step.age_at(0);
  for (int stage = 1; stage <= Tableau::last; ++stage) {
    form_known(step, stage);
    guess(step, stage);
    if (!solve_stage(step, stage)) return false;
    if (stage < Tableau::last) form_rate(step, stage);
  }
  return true;
}

bool Stages::retake_last(const Step& step) { return solve_stage(step, Tableau::last); }

MomentField Stages::rougher_result(const Step& step) const {
  return moved(step, tableau(step).third_order, Tableau::last + 1);
}

Totals Stages::accept(const Step& step) {
  Totals gained;
  for (int stage = 0; stage <= Tableau::last; ++stage) {
    gained = gained + step.length * tableau(step).a[Tableau::last][stage] * rates_[stage].totals;
  }
  form_rate(step, Tableau::last);
  std::swap(rates_[0], rates_[Tableau::last]);
  rates_[1].f = rates_[Tableau::last].f;
  earlier_ = samples_[0];
  mark_start();
  return gained;
}

void Stages::save(ArchiveWriter& archive) {
  archive.put_part("rate", as_words(rates_[0].f));
  archive.put("rate_moments", rates_[0].moments.numbers());
  rates_[0].totals.visit([&](auto... totals) { archive.put_numbers("rate_totals", totals...); });
  archive.put_numbers("earlier_age", earlier_.age, !earlier_.state.empty());
  archive.put_part("earlier_state", earlier_.state);
}

void Stages::load(ArchiveReader& archive) {
  archive.get_part("rate", partition_.first_point() * f_.extent(1), as_words(rates_[0].f));
  rates_[0].moments = load_moments(archive, "rate_moments");
  rates_[0].totals.visit([&](auto&... totals) { archive.get_numbers("rate_totals", totals...); });
  bool stepped = false;
  archive.get_numbers("earlier_age", earlier_.age, stepped);
  earlier_.state.resize(stepped ? model_.state().size() : 0);
  if (stepped) archive.get_part("earlier_state", model_.state_offset(), earlier_.state);
  mark_start();
}

}  // namespace rarefy
