#include "validation/verify/rows.hpp"

#include <cmath>

#include "setup/planner/planner.hpp"
#include "solvers/dispatch/make_solver.hpp"

namespace rarefy::verify {
namespace {

/// y where x first reaches `at`, along straight lines; NaN if it never does.
double value_where(const std::vector<double>& x, const std::vector<double>& y, double at) {
  for (std::size_t i = 1; i < x.size(); ++i) {
    if (x[i - 1] <= at && at < x[i]) {
      return std::lerp(y[i - 1], y[i], (at - x[i - 1]) / (x[i] - x[i - 1]));
    }
  }
  return std::nan("");
}

}  // namespace

Solved solve(const Case& problem) {
  const std::unique_ptr<Solver> solver = make_solver(make_plan(problem));
  while (!solver->finished()) solver->advance();
  return {.summary = solver->summary(), .fields = solver->fields()};
}

CheckRow row_of(const Summary& summary) {
  return {.iterations = summary.steps,
          .cheap_iterations = summary.cheap_iterations,
          .failure = summary.converged ? "" : "not converged: " + summary.failure};
}

CheckRow held_to(CheckRow row, double published, double limit) {
  row.published = published;
  row.difference = row.value / published - 1;
  row.limit = limit;
  return row;
}

ShockProfile::ShockProfile(const Case& problem, const Fields& fields) {
  const State &ahead = problem.faces[0][0].state, &behind = problem.faces[1][0].state;
  const auto share = [](double value, double zero, double one) {
    return (value - zero) / (one - zero);
  };
  for (std::size_t i = 0; i < fields.cells.size(); ++i) {
    const CellState& cell = fields.cells[i];
    x.push_back((fields.edges[0][i] + fields.edges[0][i + 1]) / 2);
    density.push_back(share(cell.number_density, ahead.number_density, behind.number_density));
    velocity.push_back(share(cell.velocity[0], behind.velocity[0], ahead.velocity[0]));
    temperature.push_back(share(cell.temperature, ahead.temperature, behind.temperature));
  }
}

double ShockProfile::at(const std::vector<double>& field, double distance) const {
  return value_where(x, field, value_where(density, x, 0.5) + distance);
}

}  // namespace rarefy::verify
