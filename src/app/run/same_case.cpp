#include "app/run/same_case.hpp"

#include <fmt/format.h>

#include "base/core/errors.hpp"
#include "setup/case/difference.hpp"
#include "setup/case/read.hpp"

namespace rarefy {
namespace {

Case without_numerics(Case problem) {
  for (DomainAxis& axis : problem.axes) axis = {axis.range, {}, Spacing::automatic, {}};
  problem.meshing = {};
  SolveSettings solve;
  solve.steady = problem.solve.steady;
  solve.end_time = problem.solve.end_time;
  solve.frequency = problem.solve.frequency;
  problem.solve = solve;
  CollisionSettings collision;
  collision.model = problem.collision.model;
  problem.collision = collision;
  problem.velocity_grid = {};
  problem.accuracy = Accuracy::standard;
  problem.planned_for.reset();
  problem.output = {};
  if (solve.steady) problem.start_from.reset();  // only a first guess
  return problem;
}

}  // namespace

std::optional<std::string> first_physical_difference(const Case& a, const Case& b) {
  return first_difference(without_numerics(a), without_numerics(b));
}

Case resumed_case(const RunRecord& record, const Case& problem, const Case& planned,
                  const std::filesystem::path& checkpoint) {
  Case requested = parse_case(record.requested_case, checkpoint.string());
  // Format 1 names `strang` where the case left the method open.
  if (requested.solve.method == Method::strang && problem.solve.method_open) {
    requested.solve.method_open = true;
  }
  Case resumed = parse_case(record.planned_case, checkpoint.string());
  // The user may resume with the file that started the run, or with the run's own case.yaml.
  if (first_difference(requested, problem) && first_difference(resumed, planned)) {
    const std::string key = first_physical_difference(requested, problem)
                                .value_or(*(problem.planned_for && !requested.planned_for
                                                ? first_difference(resumed, planned)
                                                : first_difference(requested, problem)));
    throw InputError(
        fmt::format("{}: cannot resume, because {} has changed since this checkpoint; restore it, "
                    "or run without --resume (start_from begins a new case from these results)",
                    checkpoint.string(), key));
  }
  resumed.name = planned.name;
  resumed.gas = planned.gas;  // the same, with the names of its fits
  resumed.solve.end_time = planned.solve.end_time;
  resumed.solve.max_iterations = planned.solve.max_iterations;
  resumed.output.every = planned.output.every;
  resumed.output.checkpoint_seconds = planned.output.checkpoint_seconds;
  resumed.output.distributions = planned.output.distributions;
  resumed.output.probes = planned.output.probes;
  resumed.start = planned.start;
  resumed.warnings = record.warnings;
  return resumed;
}

}  // namespace rarefy
