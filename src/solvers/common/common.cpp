#include "solvers/common/common.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/diagnostics/figures.hpp"

namespace rarefy {

int useful_ranks(const Case& planned) {
  return static_cast<int>(Mesh(planned).layers().size()) - 1;
}

std::unique_ptr<Solver> make_solver(const Case& planned, const Communicator& ranks) {
  return planned.solve.method == Method::sweep ? make_steady_solver(planned, ranks)
                                               : make_strang_solver(planned, ranks);
}

SolverBase::SolverBase(const Case& planned, const Communicator& ranks)
    : domain_(planned, ranks),
      collisions_(domain_.grid, planned.gas, planned.collision),
      watch_(domain_),
      f_(domain_.rows("f", domain_.grid.size())),
      records_(domain_.rows("records", collisions_.record_size())) {}

std::vector<DistributionSample> SolverBase::distributions() {
  return broken_ ? std::vector<DistributionSample>() : sample_distributions(domain_, f_);
}

std::vector<double> SolverBase::levels() const {
  std::vector<double> own(records_.extent(0));
  for (std::size_t row = 0; row < own.size(); ++row) own[row] = records_(row, int{Record::level});
  return domain_.ranks.join(own);
}

std::array<double, 3> SolverBase::counts() const {
  std::array<double, 3> total = collisions_.counts();
  domain_.ranks.sum(total);
  for (std::size_t i = 0; i < total.size(); ++i) total[i] += earlier_counts_[i];
  return total;
}

bool SolverBase::out_of_steps() const {
  const SolveSettings& solve = domain_.problem.solve;
  return solve.steady && !converged_ && steps_ >= solve.max_iterations.value_or(0);
}

SolverProgress SolverBase::steady_progress() const {
  const double tolerance = domain_.problem.solve.tolerance.value_or(0.5);
  const double fraction = std::log(std::max(error_, tolerance)) / std::log(tolerance);
  return {steps_, 0, std::clamp(fraction, 0.0, 1.0), error_};
}

Summary SolverBase::base_summary(const std::vector<MomentVector>& moments,
                                 const std::vector<MomentVector>& faces) {
  const Case& problem = domain_.problem;
  Summary summary;
  summary.converged = converged_ && failure_.empty();
  summary.failure = failure_;
  summary.steps = steps_;
  if (problem.solve.steady) summary.error_estimate = error_;
  if (failure_.empty() && out_of_steps()) {
    summary.failure = fmt::format(
        "not converged after {} steps: the estimated error is {:.2g}, above the tolerance of {:g}; "
        "raise solve.max_iterations, unless the flow has no steady state",
        steps_, error_, problem.solve.tolerance.value_or(0));
  }
  const std::array<double, 3> total = counts();
  summary.collision_evaluations = static_cast<std::int64_t>(total[0]);
  summary.skipped_cells = static_cast<std::int64_t>(total[1]);
  summary.transforms = static_cast<std::int64_t>(total[2]);
  summary.warnings = problem.warnings;
  for (const std::string& warning : watch_.warnings()) summary.warnings.push_back(warning);
  summarise(domain_, moments, faces, summary);
  return summary;
}

bool SolverBase::rebalance(double fixed_cost, std::initializer_list<Distribution*> arrays) {
  std::vector<double> costs(domain_.slabs.count());
  for (int row = 0; row < domain_.own_points(); ++row) {
    double& cost = records_(row, int{Record::cost});
    costs[row / domain_.element.points()] += fixed_cost + std::exchange(cost, 0);
  }
  return domain_.ranks.size() > 1 && domain_.rebalance(costs, arrays);
}

void SolverBase::save_base(ArchiveWriter& archive) {
  archive.put_part("f", as_doubles(f_));
  archive.put_part("records", as_doubles(records_));
  archive.put("run", std::array{static_cast<double>(steps_), error_, converged_ ? 1.0 : 0.0});
  archive.put("counts", counts());
  archive.put("watch", watch_.gather());
  std::vector<double> table;
  for (const auto& row : history_.rows) table.insert(table.end(), row.begin(), row.end());
  archive.put("history", table);
}

void SolverBase::load_rows(ArchiveReader& archive, const std::string& name,
                           const Distribution& rows) const {
  archive.get_part(name, domain_.first_point() * rows.extent(1), as_doubles(rows));
}

void SolverBase::load_base(ArchiveReader& archive) {
  load_rows(archive, "f", f_);
  load_rows(archive, "records", records_);
  std::array<double, 3> run{};
  archive.get_part("run", 0, run);
  steps_ = static_cast<std::int64_t>(run[0]);
  error_ = run[1];
  converged_ = run[2] != 0;
  archive.get_part("counts", 0, earlier_counts_);
  archive.get_part("watch", 0, watch_.gather());
  const std::vector<double> table = archive.get("history");
  const auto width = static_cast<std::ptrdiff_t>(history_.columns.size());
  history_.rows.clear();
  for (auto row = table.begin(); table.end() - row >= width; row += width) {
    history_.rows.emplace_back(row, row + width);
  }
}

}  // namespace rarefy
