#include "solvers/implicit/remainder.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/parallel/reduce.hpp"
#include "solvers/model/moment_model.hpp"

namespace rarefy {
namespace {

/// The line moves this share of the way to a new value. All the way, it would be unstable for modes
/// that relax a third faster than the model's, as the fastest molecules nearly do; now the limit is
/// two thirds.
constexpr double revised_share = 0.8;
/// The most that the flow's age grows between checks: the time about doubles.
constexpr double longest_trust = 0.8;
/// The line is followed no further than this many times the distance between its two values.
constexpr double longest_lead = 4;
/// One evaluation in this many measures the error of the directions, where that costs little.
constexpr int direction_check_period = 16, cheaply_checked_level = 8;
/// Errors in Q build up over the time so far, and this many steps more.
constexpr double steps_ahead = 16;

}  // namespace

Remainder::Remainder(const Discretisation& space, const Partition& partition,
                     const PhaseSpace& phase, CollisionModel& collisions,
                     const CollisionRecords& records, const Force& force, const ModelSolver& model)
    : space_(space),
      partition_(partition),
      phase_(phase),
      collisions_(collisions),
      records_(records),
      force_(force),
      model_(model),
      value_(partition.rows("remainder", phase.size())),
      slope_(partition.rows("remainder::slope", phase.size())),
      departure_(std::size_t{moment_count} * phase.components() * space.points()),
      direction_(departure_) {}

std::vector<double> Remainder::departure_of(Moments moments) const {
  std::vector<double> departure(departure_.size());
  const auto take = [&](int point) {
    const Moments m = phase_.at(moments, point);
    if (!(phase_.density(m) > 0)) return;
    const Parcel state = phase_.parcel(m);
    if (!(state.theta > 0)) return;
    PointMoments maxwellian(m.size());
    phase_.take_moments(state, maxwellian.data());
    for (int c = 0; c < phase_.components(); ++c) {
      const double weight =
          space_.drawn(point) ? std::sqrt(space_.volume(point)) / phase_.owner(c).abundance : 0;
      double* own = &departure[(point * m.size() + c) * moment_count];
      for (int i = m.size() == 1 ? invariant_count : 1; i < moment_count; ++i)
        own[i] = weight * (m[c][i] - maxwellian[c][i]) / usual_moments[i];
    }
  };
  Kokkos::parallel_for("implicit::departure", EvenRange(0, space_.points()), take);
  return departure;
}

double Remainder::lead_of(const std::vector<double>& departure) const {
  double overlap = 0, length = 0;
  for (std::size_t i = 0; i < departure.size(); ++i) {
    overlap += (departure[i] - departure_[i]) * direction_[i];
    length += square(direction_[i]);
  }
  return length > 0 ? std::clamp(overlap / length, -longest_lead, longest_lead) : 0;
}

// Levels only rise, since each change of level is a kink in the line.
template <class Use>
void Remainder::evaluate(const Distribution& f, const Step& step, Use use) {
  ErrorBudget budget{.horizon = step.from + steps_ahead * step.length,
                     .levels = LevelChoice::raise};
  if (collisions_.adaptive()) {
    budget.largest = std::ranges::max(collisions_.signals(f, budget.horizon));
    take_largest(partition_.ranks(), budget.largest);
  }
  if (evaluations_++ % direction_check_period == 1) budget.check_from = cheaply_checked_level;
  collisions_.evaluate(f, records_, budget,
                       [&](int row, const PointRate& rate) {
                         if (!rate.exists()) {
                           std::fill_n(&value_(row, 0), value_.extent(1), 0.0);
                           std::fill_n(&slope_(row, 0), slope_.extent(1), 0.0);
                           return;
                         }
                         model_.keep_unmodelled(phase_.at(model_.moments(), row), force_, rate);
                         use(row, rate.q);
                       },
                       {});
}

void Remainder::begin(const Distribution& f, const Step& step) {
  if (!exists()) return;
  departure_ = departure_of(model_.all_moments());
  evaluate(f, step, [&](int row, const double* found) {
    std::copy_n(found, value_.extent(1), &value_(row, 0));
  });
}

void Remainder::form_source(Moments moments, double inertia, const Distribution& known,
                            const Distribution& source) const {
  const double lead = exists() ? lead_of(departure_of(moments)) : 0;
  const int nodes = value_.extent_int(1);
  const auto form = [&](int row) {
    const double *start = &known(row, 0), *value = &value_(row, 0), *slope = &slope_(row, 0);
    double* sum = &source(row, 0);
    for (int v = 0; v < nodes; ++v) sum[v] = inertia * start[v] + value[v] + lead * slope[v];
  };
  Kokkos::parallel_for("implicit::source", EvenRange(0, partition_.points()), form);
}

bool Remainder::exists() const { return collisions_.model() != Operator::none || force_.acts(); }

bool Remainder::due(const Step& step) const {
  // At the end of the step that comes nearest to the limit, if the next is as long.
  return step.age_at(1.5) - age_ >= trusted_;
}

void Remainder::revise(const Distribution& f, const Step& step) {
  const std::vector<double> departure = departure_of(model_.all_moments());
  const double lead = lead_of(departure);
  evaluate(f, step, [&](int row, const double* found) {
    for (int v = 0; v < value_.extent_int(1); ++v) {
      const double expected = lead * slope_(row, v);
      slope_(row, v) = expected + revised_share * (found[v] - value_(row, v) - expected);
    }
  });
  std::ranges::transform(departure, departure_, direction_.begin(), std::minus());
}

void Remainder::settle(const Step& step, double error) {
  const auto move = [&](int row) {
    for (int v = 0; v < value_.extent_int(1); ++v) value_(row, v) += slope_(row, v);
  };
  Kokkos::parallel_for("implicit::remainder", EvenRange(0, partition_.points()), move);
  std::ranges::transform(departure_, direction_, departure_.begin(), std::plus());
  const double age = step.age_at(1);
  // A line's error goes as the square of the distance.
  const double stretch = std::min(2.0, std::sqrt(revised_share / error));
  trusted_ = std::min(stretch * (age - age_), longest_trust);
  age_ = age;
}

void Remainder::level() {
  Kokkos::deep_copy(slope_, 0);
  trusted_ = 0;
}

void Remainder::save(ArchiveWriter& archive) const {
  archive.put_part("remainder", as_words(value_));
  archive.put_part("remainder_slope", as_words(slope_));
  archive.put("departure", departure_);
  archive.put("departure_slope", direction_);
  archive.put_numbers("remainder_clock", age_, trusted_, evaluations_);
}

void Remainder::load(ArchiveReader& archive) {
  const std::size_t offset = partition_.first_point() * value_.extent(1);
  archive.get_part("remainder", offset, as_words(value_));
  archive.get_part("remainder_slope", offset, as_words(slope_));
  departure_ = archive.get("departure");
  direction_ = archive.get("departure_slope");
  archive.get_numbers("remainder_clock", age_, trusted_, evaluations_);
}

}  // namespace rarefy
