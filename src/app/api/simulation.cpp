#include "rarefy/simulation.hpp"

#include <fmt/format.h>

#include <atomic>
#include <exception>

#include "app/api/on_ranks.hpp"
#include "app/run/columns.hpp"
#include "app/run/read_start.hpp"
#include "app/run/run.hpp"
#include "base/parallel/threads.hpp"
#include "rarefy/start.hpp"
#include "setup/case/read.hpp"
#include "setup/case/write.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy {
namespace {

Case read_file_or_text(const std::filesystem::path& file, const std::string& text,
                       const std::vector<std::string>& overrides) {
  return file.empty() ? parse_case(text, "case", overrides) : read_case(file, overrides);
}

std::map<std::string, std::vector<double>> by_name(Columns columns) {
  return {std::make_move_iterator(columns.begin()), std::make_move_iterator(columns.end())};
}

Solution solution_of(const RunResult& result) {
  const Summary& summary = result.summary;
  Solution solution{summary.converged,
                    summary.failure,
                    summary.warnings,
                    summary.steps,
                    summary.time,
                    summary.mass,
                    result.fields.edges,
                    by_name(columns_of(result.fields)),
                    {}};
  for (std::size_t b = 0; b < summary.boundaries.size(); ++b) {
    const BoundaryFigures& boundary = summary.boundaries[b];
    const auto load_of = [&](const SurfaceLoad& mean) {
      return BoundaryLoad{boundary.area,
                          mean.pressure,
                          mean.traction,
                          mean.heat_flux,
                          mean.mass_flux,
                          mean.incident_mass_flux,
                          summary.force(mean, boundary.area)};
    };
    BoundaryLoad& whole = solution.boundaries[boundary.name] = load_of(boundary.mean);
    whole.torque = boundary.torque;
    whole.drag_coefficient = boundary.drag_coefficient;
    std::map<std::string, BoundaryLoad>& parts = solution.species_boundaries[boundary.name];
    for (const auto& [name, mean] : boundary.species) parts[name] = load_of(mean);
    if (!summary.response) continue;
    for (const int part : {0, 1}) {
      const BoundaryFigures& own = summary.response->parts[part][b];
      auto& loads = part == 0 ? solution.boundaries_in_phase : solution.boundaries_quadrature;
      (loads[boundary.name] = load_of(own.mean)).torque = own.torque;
    }
    if (const std::optional<Impedance>& impedance = summary.response->impedances[b]) {
      whole.damping = impedance->damping;
      whole.spring = impedance->spring;
    }
  }
  if (summary.duct) {
    for (const auto& [name, figure] : duct_figures) solution.duct[name] = *summary.duct.*figure;
    solution.along_duct = by_name(columns_of(summary.duct->along));
  }
  solution.species = result.fields.gas.species;
  solution.axisymmetric = summary.axisymmetric;
  solution.corners = result.fields.corners;
  solution.conductance = summary.conductance;
  solution.throughput = summary.throughput;
  solution.notes = summary.notes;
  solution.discretisation_error = summary.discretisation_error;
  solution.probes = by_name(columns_of(result.probes));
  return solution;
}

bool stop_after_progress(const RunSettings& settings, const SolverProgress& now) {
  if (settings.progress && !now.checking)
    settings.progress({now.steps, now.time, now.fraction, now.error_estimate});
  return settings.should_stop && settings.should_stop();
}

}  // namespace

Simulation Simulation::from_file(const std::filesystem::path& path) {
  if (path.empty()) throw InputError("the path of the case is empty");
  Simulation simulation;
  std::error_code ignored;  // reading the file says what is wrong with it
  simulation.file_ = std::filesystem::is_directory(path, ignored) ? path / "case.yaml" : path;
  return simulation;
}

Simulation Simulation::from_yaml(const std::string& text) {
  Simulation simulation;
  simulation.text_ = text;
  return simulation;
}

Simulation& Simulation::set(const std::string& key, const std::string& value) {
  // The last value of a key stands, so that a loop may set it again and again.
  std::erase_if(overrides_, [&](const std::string& old) { return old.starts_with(key + "="); });
  overrides_.push_back(key + "=" + value);
  return *this;
}

Simulation& Simulation::set(const std::string& key, double value) {
  return set(key, fmt::format("{}", value));
}

std::string Simulation::planned_yaml() const {
  start();
  std::string yaml;
  with_thread_pool([&] {
    yaml = to_yaml(pinned_case(with_start(read_file_or_text(file_, text_, overrides_))));
  });
  return yaml;
}

Solution Simulation::run(const RunSettings& settings) const {
  std::atomic<bool> stop = false;
  std::exception_ptr from_callback;
  RunOptions options;
  if (!settings.folder.empty()) options.folder = settings.folder;
  options.case_file = file_;
  options.resume = settings.resume;
  options.overwrite = settings.overwrite;
  options.stop_requested = &stop;
  options.progress = [&](const SolverProgress& now) {
    try {
      call_host([&] { stop = stop_after_progress(settings, now) || stop; });
    } catch (...) {
      from_callback = std::current_exception();
      throw;
    }
  };

  Solution solution;
  const auto solve = [&](const Communicator& ranks) {
    options.ranks = ranks;
    if (settings.resume && settings.folder.empty()) {
      throw InputError("resume needs the folder that holds the checkpoint");
    }
    solution = solution_of(run_case(read_file_or_text(file_, text_, overrides_), options));
  };
  try {
    on_ranks(settings.share_among_ranks, solve);
  } catch (...) {
    // The ranks share only its message, and the caller expects the exception itself.
    if (from_callback) std::rethrow_exception(from_callback);
    throw;
  }
  return solution;
}

}  // namespace rarefy
