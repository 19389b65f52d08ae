#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace rarefy {

struct CompareOptions {
  /// `--tolerance`: the rms difference allowed, as a fraction of each field's range. Default: 0.01.
  std::optional<double> tolerance;
  /// `--columns`, as typed: every column in order ("id,T,p,-,n,u,v"), or some of them by header
  /// or number ("Tgas=temperature,1=x[mm]").
  std::string columns;
  /// `--report`: the folder for report.html. Default: compare-NAME in the result's folder.
  std::filesystem::path report_folder;
  bool report = true;  ///< false for `--no-report`
  /// `--at`: the probe or boundary that a time series belongs to, such as "probe_0" or "x_max".
  std::string at{};
};

/// One field over all the reference's bins, or one trace over its times. Figures are in the field's
/// own units.
struct FieldDifference {
  std::string name;
  double range = 0;    ///< of the reference: largest value minus smallest
  double scale = 0;    ///< what the tolerance multiplies: the range, unless the field is flat
  std::string basis;   ///< which: "range", "level" (a constant field) or "flow" (a zero field)
  double rms = 0;      ///< of ours minus the reference
  double largest = 0;  ///< in magnitude
  double noise = 0;    ///< rms standard error of the reference
  bool noise_stated = false;  ///< otherwise estimated from the scatter between neighbouring bins
  double allowed = 0;         ///< the largest rms that passes
  bool passed = false;
};

/// One figure of a wall that the reference states.
struct WallDifference {
  std::string boundary;
  std::string name;
  double ours = 0;
  double reference = 0;
  double noise = 0;
  double allowed = 0;  ///< the largest difference that passes
  bool passed = false;
};

struct Comparison {
  bool passed = false;  ///< exit status 0 if so, otherwise 1
  std::string result;
  std::string reference;
  double tolerance = 0;
  std::size_t bins = 0;  ///< or, in a time series, samples
  std::vector<FieldDifference> fields;
  std::vector<WallDifference> walls;
  std::vector<std::string> failures;  ///< reasons to fail beyond the figures, such as the time
  std::vector<std::string> notes;     ///< how the reference was read; part of both renderings
  std::vector<std::string> warnings;  ///< for standard error; in the JSON but not in the text
  std::filesystem::path report;       ///< the page, if one was written
  /// The first and last times compared, if the reference is a time series.
  std::optional<std::array<double, 2>> period{};
};

/// Compares the result in a folder with a reference file, or with another result's folder, and
/// writes the comparison's page. A time series is compared with its history or probes. Throws
/// InputError if either cannot be read, or they do not fit.
Comparison compare(const std::filesystem::path& result, const std::filesystem::path& reference,
                   const CompareOptions& options = {});

/// For standard output; each ends with a newline.
std::string comparison_text(const Comparison& comparison);
std::string comparison_json(const Comparison& comparison);

}  // namespace rarefy
