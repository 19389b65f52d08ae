#include "validation/compare/compare.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/core/errors.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/read_result.hpp"
#include "setup/case/read.hpp"
#include "validation/compare/comparison_page.hpp"
#include "validation/compare/judge.hpp"
#include "validation/compare/remap.hpp"

namespace rarefy {
namespace {

constexpr double default_tolerance = 0.01;

struct LoadedResult {
  ComparedRun solution;
  ReportSubject subject;
};

LoadedResult load_result(const std::filesystem::path& folder) {
  StoredResult stored = read_result(folder);
  const auto case_file = planned_case_file(folder);
  const Case solved = read_case(case_file);
  if (stored.fields.edges.empty()) {
    throw InputError(
        folder.string() +
        ": is space-homogeneous, so it has no profiles to compare; see its history.csv");
  }
  return {{std::move(stored.fields), std::move(stored.summary), solved.gas, solved.solve.steady,
           solved.reduced_units},
          {solved.name, read_whole_file(case_file), solved.reduced_units}};
}

Reference load_reference(const std::filesystem::path& path, const ComparedRun& solution,
                         const std::string& columns) {
  std::error_code ignored;
  if (!std::filesystem::is_directory(path, ignored))
    return read_reference(path, target_of(solution), columns);
  if (!is_result_folder(path)) {
    throw InputError(path.string() +
                     ": is a folder with no result in it; name the reference file itself");
  }
  if (!columns.empty())
    throw InputError(
        "--columns: a result's folder has no columns to name; name its profile.csv instead");
  const ComparedRun other = load_result(path).solution;
  if (other.reduced_units != solution.reduced_units) {
    throw InputError(path.string() + ": one result is in reduced units and the other in SI units");
  }
  Reference reference =
      result_as_reference(other.fields, other.summary, path.string(), target_of(solution));
  if (!other.steady) reference.time = other.fields.time;
  if (!other.summary.converged)
    reference.warnings.emplace_back("the reference is from a run that did not finish or converge");
  return reference;
}

std::filesystem::path default_page_folder(const std::filesystem::path& result,
                                          const std::filesystem::path& reference) {
  auto named = std::filesystem::absolute(reference).lexically_normal();
  if (!named.has_filename()) named = named.parent_path();
  const bool table = named.extension() == ".csv";
  return result / fmt::format("compare-{}", (table ? named.stem() : named.filename()).string());
}

}  // namespace

Comparison compare(const std::filesystem::path& result, const std::filesystem::path& reference,
                   const CompareOptions& options) {
  const double tolerance = options.tolerance.value_or(default_tolerance);
  if (!(tolerance >= 0 && tolerance <= 1)) {
    throw InputError(fmt::format(
        "--tolerance: {:g} is not a fraction from 0 to 1; write 0.005 for 0.5%", tolerance));
  }
  if (options.report && !options.report_folder.empty() && is_result_folder(options.report_folder)) {
    throw InputError(fmt::format("--report: {} holds a run's own report; choose another folder",
                                 options.report_folder.string()));
  }
  const auto [solution, subject] = load_result(result);
  const Reference data = load_reference(reference, solution, options.columns);
  const auto ours = average_onto(solution.fields, solution.gas, data.bins);
  Comparison comparison = judge(solution, data, ours, tolerance);
  comparison.result = result.string();
  comparison.reference = reference.string();
  if (!options.report) return comparison;

  const auto folder = options.report_folder.empty() ? default_page_folder(result, reference)
                                                    : options.report_folder;
  try {
    write_comparison_page(folder, subject, comparison, solution, data, ours);
    comparison.report = folder / "report.html";
  } catch (const RunError& error) {
    // Somebody else's result may be read-only, and its figures still stand.
    if (!options.report_folder.empty()) throw;
    comparison.warnings.push_back(
        fmt::format("no page was written ({}); choose a folder with --report", error.what()));
  }
  return comparison;
}

}  // namespace rarefy
