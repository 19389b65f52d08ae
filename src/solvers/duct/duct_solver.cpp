#include "solvers/duct/duct_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/result/superpose.hpp"
#include "setup/plan/linear_sizes.hpp"
#include "solvers/duct/duct_figures.hpp"
#include "solvers/duct/section.hpp"

namespace rarefy {
namespace {

/// Gas at this share of the mean density bears too little of the flow's resistance to matter.
constexpr double thinnest_share = 1e-3;
/// More states than this mean that the course will not settle.
constexpr std::size_t most_sections = 200;

/// Each step solves one section: first the mean state, and then whichever state on the course lies
/// farthest from those that are known.
class DuctSolver final : public Solver {
 public:
  DuctSolver(Plan plan, const Communicator& ranks)
      : plan_(std::move(plan)),
        duct_(*plan_.linear->duct),
        ranks_(ranks),
        mean_(plan_, ranks),
        rarefaction_(rarefaction_of(plan_, plan_.first_state())),
        table_(plan_.gas, plan_.first_state(), rarefaction_,
               thinnest_share * plan_.first_state().number_density) {}

  void set_pulse(const Pulse& pulse) override { pulse_ = pulse; }

  void advance() override {
    if (!flows_) {
      solve_mean();
    } else {
      const Plan plan = at_rest_in(plan_, table_.solvable(*wanted_));
      ResponseProblem problem(plan, ranks_);
      const SectionFlows flows(plan, problem, pulse_);
      sweeps_ += problem.sweeps();
      failure_ = flows.failure;
      if (failure_.empty()) table_.add(known_.emplace_back(flows.mobility));
    }
    follow_course();
  }

  [[nodiscard]] bool finished() const override { return flows_ && !wanted_; }
  [[nodiscard]] bool at_output_time() const override { return false; }
  [[nodiscard]] bool broken() const override { return false; }
  [[nodiscard]] SolverProgress progress() const override {
    return {.steps = std::ssize(known_), .fraction = covered_, .sweeps = mean_.sweeps() + sweeps_};
  }

  Fields fields() override {
    Fields fields = mean_.results().fields_at_rest();
    fields.cells =
        superposed(1, std::move(fields.cells), 1, mean_.results().field_changes(shown()));
    return fields;
  }

  Summary summary() override {
    Summary summary = mean_.results().summary_at_rest();
    summary.converged = finished() && failure_.empty();
    summary.failure = failure_;
    summary.cheap_iterations = progress().sweeps;
    if (!flows_ || !failure_.empty()) return summary;
    summary.steps = std::ssize(flows_->errors);
    summary.error_estimate = flows_->errors.back();
    summary.boundaries =
        superposed(1, std::move(summary.boundaries), 1, mean_.results().load_changes(shown()));
    summary.duct = {.rarefaction = rarefaction_,
                    .poiseuille = flows_->poiseuille,
                    .creep = flows_->creep,
                    .mechanocaloric = flows_->mechanocaloric};
    if (open_) add_course(plan_, *open_, closed_, summary);
    const GasState& rest = plan_.first_state();
    summary.mean_velocity[duct_.axis()] =
        summary.duct->mass_flow /
        (duct_.area * rest.number_density * plan_.gas.mean_mass(rest.composition));
    return summary;
  }

  [[nodiscard]] const History& history() const override { return history_; }
  std::vector<DistributionSample> distributions() override { return {}; }
  void start_from(const Fields& /*fields*/) override {}

  /// The mean state is solved again, since the results need all of it.
  void save(ArchiveWriter& archive) override {
    std::vector<double> numbers;
    for (std::size_t i = 1; i < known_.size(); ++i) {
      const auto& [state, velocities] = known_[i];
      numbers.insert(numbers.end(), {state.number_density, state.temperature});
      numbers.insert(numbers.end(), state.composition.begin(), state.composition.end());
      numbers.insert(numbers.end(), velocities.data(), velocities.data() + velocities.size());
    }
    archive.put("sections", numbers);
    archive.put_numbers("iteration", sweeps_);
  }

  void load(ArchiveReader& archive) override {
    const std::vector<double> numbers = archive.get("sections");
    archive.get_numbers("iteration", sweeps_);
    const Pulse pulse = std::exchange(pulse_, {});
    solve_mean();
    pulse_ = pulse;
    const std::size_t count = plan_.gas.size(), each = 2 + max_species + count * (count + 1);
    for (std::size_t at = 0; at + each <= numbers.size() && failure_.empty(); at += each) {
      Mobility mobility{{numbers[at], numbers[at + 1]},
                        Eigen::MatrixXd::Map(&numbers[at + 2 + max_species], plan_.gas.size(),
                                             plan_.gas.size() + 1)};
      std::copy_n(&numbers[at + 2], max_species, mobility.state.composition.begin());
      table_.add(known_.emplace_back(mobility));
    }
    follow_course();
  }

 private:
  void solve_mean() {
    flows_ = SectionFlows(plan_, mean_, pulse_);
    history_ = error_history(flows_->errors);
    failure_ = flows_->failure;
    if (failure_.empty()) table_.add(known_.emplace_back(flows_->mobility));
  }

  /// Finds the courses by what is known, and the state that they lack most.
  void follow_course() {
    wanted_.reset();
    if (!failure_.empty() || duct_.length == 0) return;
    open_ = open_course(duct_, plan_.gas, table_);
    closed_ = closed_course(duct_, plan_.gas, table_);
    std::vector<GasState> states = open_ ? open_->states : std::vector{duct_.inlet, duct_.outlet};
    states.insert(states.end(), closed_.states.begin(), closed_.states.end());
    // Between two known states the error falls steeply with their distance, and beyond the last it
    // is in proportion.
    const double error = plan_.accuracy.error, between = 1.5 * std::pow(error, 0.2);
    double worst = 1, within = 0;
    for (std::size_t i = 0; i < states.size(); ++i) {
      const bool last =
          i == 0 || i + 1 == states.size() || i + 1 == states.size() - closed_.states.size();
      const double lack =
          table_.distance(states[i]) / (last ? std::min(10 * error, between) : between);
      within += lack <= 1 ? 1 : 0;
      if (lack > worst) wanted_ = states[i];
      worst = std::max(worst, lack);
    }
    covered_ = within / static_cast<double>(states.size());
    if (known_.size() < most_sections && (open_ || wanted_)) return;
    wanted_.reset();
    failure_ = "no steady flow was found between the duct's two ends; bring their states closer";
  }

  /// The mean section, under the mean gradients.
  [[nodiscard]] Amplitude shown() const {
    Amplitude sum(mean_.space(), mean_.gas().phase());
    if (!flows_ || !flows_->failure.empty()) return sum;
    const auto add = [&](int drive, double from, double to) {
      const double share = duct_.length > 0 ? duct_.size / duct_.length : 0;
      sum.add(share * 2 * (to - from) / (to + from), flows_->amplitudes[drive]);
    };
    const auto partial = [](const GasState& state, int s) {
      return state.number_density * state.temperature * state.composition[s];
    };
    for (int s = 0; s < plan_.gas.size(); ++s)
      add(s, partial(duct_.inlet, s), partial(duct_.outlet, s));
    add(plan_.gas.size(), duct_.inlet.temperature, duct_.outlet.temperature);
    return sum;
  }

  const Plan plan_;
  const Duct& duct_;
  Communicator ranks_;
  ResponseProblem mean_;
  double rarefaction_;
  FrictionTable table_;
  Pulse pulse_;
  std::optional<SectionFlows> flows_;  ///< at the mean state
  std::vector<Mobility> known_;
  std::optional<DuctCourse> open_;
  DuctCourse closed_;
  std::optional<GasState> wanted_;
  double covered_ = 0;
  std::int64_t sweeps_ = 0;  ///< at the other states
  History history_ = error_history({});
  std::string failure_;
};

}  // namespace

std::unique_ptr<Solver> make_duct_solver(const Plan& plan, const Communicator& ranks) {
  return std::make_unique<DuctSolver>(plan, ranks);
}

}  // namespace rarefy
