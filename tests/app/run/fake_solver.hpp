#pragma once

#include <cmath>
#include <map>
#include <numeric>
#include <string>
#include <utility>

#include "app/run/drive.hpp"
#include "io/output/atomic_file.hpp"
#include "setup/case/read.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy {

/// Each cell's temperature follows a chaotic map, so any slip in its state shows. A step takes one
/// unit of time, and a steady case converges in 10.
class FakeSolver final : public Solver {
 public:
  FakeSolver(Plan plan, Communicator ranks, int breaks_at)
      : plan_(std::move(plan)), ranks_(std::move(ranks)), breaks_at_(breaks_at) {
    const int cells = static_cast<int>(plan_.geometry.edges[0].size()) - 1;
    first_ = cells * ranks_.rank() / ranks_.size();
    part_.resize(cells * (ranks_.rank() + 1) / ranks_.size() - first_);
    std::iota(part_.begin(), part_.end(), plan_.initial[0].streams[0].mean.temperature + first_);
  }

  void advance() override {
    if (steps() + 1 == breaks_at_) {
      broken_ = true;
      return;
    }
    for (double& value : part_) value = 300 + 100 * std::sin(value);
    history_.rows.push_back({steps() + 1.0, ranks_.join(part_).back()});
  }
  [[nodiscard]] bool finished() const override {
    return broken_ || converged() || (plan_.solve.steady && steps() >= plan_.solve.max_iterations);
  }
  [[nodiscard]] bool at_output_time() const override {
    return std::fmod(steps(), plan_.output.every) == 0;
  }
  [[nodiscard]] bool broken() const override { return broken_; }
  [[nodiscard]] SolverProgress progress() const override { return {steps(), time(), 0, {}}; }

  Fields fields() override {
    Fields fields{time(), {{0}}, {}};
    for (const double temperature : ranks_.join(part_)) {
      fields.edges[0].push_back(fields.edges[0].back() + 1);
      fields.cells.push_back({false, 1e20, {}, temperature, 1, {}, {}, 0});
    }
    return fields;
  }
  Summary summary() override {
    Summary summary;
    summary.converged = converged();
    if (finished() && !converged()) summary.failure = broken_ ? "a NaN" : "no convergence";
    summary.steps = steps();
    summary.time = time();
    summary.warnings = plan_.warnings;
    summary.boundaries = {{"x_min", 1, {}, {SurfaceElement{}}}};
    return summary;
  }
  [[nodiscard]] const History& history() const override { return history_; }
  std::vector<DistributionSample> distributions() override {
    const std::vector<double> two{1, 2};
    return {plan_.output.distributions.size(),
            {{}, {two, two, two}, {two, two, two}, std::vector(8, 1.0)}};
  }

  void start_from(const Fields& fields) override {
    part_.assign(part_.size(), fields.cells[0].temperature);
  }
  void save(ArchiveWriter& archive) override {
    std::vector<double> last;
    for (const std::vector<double>& row : history_.rows) last.push_back(row[1]);
    archive.put("history", last);
    archive.put_part("f", part_);
  }
  void load(ArchiveReader& archive) override {
    for (const double last : archive.get("history")) history_.rows.push_back({steps() + 1.0, last});
    archive.get_part("f", first_, part_);
  }

 private:
  [[nodiscard]] int steps() const { return static_cast<int>(history_.rows.size()); }
  [[nodiscard]] double time() const { return plan_.solve.steady ? 0 : steps(); }
  [[nodiscard]] bool converged() const {
    return steps() >= (plan_.solve.steady ? 10 : plan_.solve.end_time);
  }

  Plan plan_;
  Communicator ranks_;
  int breaks_at_;
  bool broken_ = false;
  int first_ = 0;
  std::vector<double> part_;
  History history_{{"time", "temperature"}, {}};
};

/// Its planner chooses `cells` cells and warns of it, and it uses a rank for each at most.
inline Numerics fake_numerics(int cells = 5, int breaks_at = -1) {
  return {[=](Case problem, const Communicator& /*ranks*/) {
            if (!problem.axes[0].cells) problem.warnings.emplace_back("chose the cells");
            problem.axes[0].cells = problem.axes[0].cells.value_or(cells);
            return make_plan(problem);
          },
          [](const Plan& plan) { return static_cast<int>(plan.geometry.edges[0].size()) - 1; },
          [=](const Plan& plan, const Communicator& ranks) {
            return std::make_unique<FakeSolver>(plan, ranks, breaks_at);
          }};
}

inline const std::string fake_case_text = R"(name: "<script>alert(1)</script>"
gas: argon
domain: {x: {from: 0, to: 1}}
initial: [{number_density: 1e20, temperature: 300}]
boundaries: {x_min: {type: specular}, x_max: {type: specular}}
)";

inline Case fake_case(const std::vector<std::string>& overrides = {}) {
  return parse_case(fake_case_text + "solve: {end_time: 10, time_step: 1}\noutput: {every: 4}\n",
                    "case", overrides);
}

inline Case fake_steady_case(const std::vector<std::string>& overrides = {}) {
  return parse_case(fake_case_text + "solve: {steady: true}\n", "case", overrides);
}

/// Every visible file of a folder, with its text unless that holds the wall time.
inline std::map<std::string, std::string> results_in(const std::filesystem::path& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    const std::string name = entry.path().lexically_relative(folder).string();
    if (entry.is_directory() || name.find(".rarefy/") != std::string::npos) continue;
    const bool timed = name.ends_with(".json") || name.ends_with(".html") || name.ends_with(".h5");
    files[name] = timed ? "" : read_whole_file(entry.path());
  }
  return files;
}

}  // namespace rarefy
