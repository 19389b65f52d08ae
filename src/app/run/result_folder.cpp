#include "app/run/result_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>
#include <utility>

#include "app/run/same_case.hpp"
#include "base/core/errors.hpp"
#include "io/checkpoint/seal.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/file_names.hpp"
#include "io/result/superpose.hpp"
#include "setup/case/read.hpp"

namespace rarefy {
namespace {

namespace fs = std::filesystem;

/// The text with a last line by which we can tell whether anyone has edited it since.
std::string stamped(const std::string& text) {
  return fmt::format("{}# Written by rarefy; checksum {:016x}\n", text, checksum(text));
}

bool is_unedited(const fs::path& file) {
  std::error_code error;
  if (!fs::is_regular_file(fs::symlink_status(file, error))) return false;
  const std::string text = read_whole_file(file);
  return text == stamped(text.substr(0, text.rfind("# Written by rarefy")));
}

bool is_case_name(const std::string& name) {
  return name == file_names::planned_case || name == file_names::planned_case_aside;
}

std::vector<std::string> names_in(const fs::path& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    names.push_back(entry.path().filename().string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

bool is_part_of(const std::string& name, const std::vector<Snapshot>& snapshots) {
  const std::optional<int> index = file_names::snapshot_index(name);
  return index && !snapshots.empty() && *index <= snapshots.back().index;
}

bool would_write(const std::string& name, const Case& planned, int first_snapshot) {
  if (const std::optional<int> index = file_names::snapshot_index(name)) {
    if (planned.solve.frequency > 0.0) return *index < period_frames;
    if (planned.output.every && !planned.solve.end_time) return true;
    const double between =
        planned.output.every ? *planned.solve.end_time / *planned.output.every : 0;
    return *index < first_snapshot + between + 2;
  }
  for (std::size_t point = 0; point < planned.output.distributions.size(); ++point) {
    for (const Species& species : planned.gas.species()) {
      if (name == file_names::distribution(point, species.name) ||
          name == file_names::marginals(point, species.name))
        return true;
    }
  }
  if (name == file_names::duct) return planned.duct.has_value();
  if (name == file_names::probes) return !planned.output.probes.empty();
  return file_names::is_reserved(name) && !is_case_name(name) && !name.starts_with("distribution");
}

std::string resolved(const fs::path& file) {
  std::error_code error;
  return file.empty() ? "" : fs::weakly_canonical(fs::absolute(file, error), error).string();
}

/// How the earlier run's physics differs from this case's, or "".
std::string physics_change(const Provenance& earlier, const Case& problem) {
  try {
    const auto key = first_physical_difference(parse_case(earlier.case_text), problem);
    return key ? fmt::format("{} differs", *key) : "";
  } catch (const InputError&) {
    return "its case is not on record, or its mesh has changed";
  }
}

}  // namespace

ResultFolder::ResultFolder(const RunOptions& options)
    : options_(options), folder_(*options.folder), lock_(folder_), ledger_(folder_) {
  if (!lock_.held()) {
    tell(fmt::format("{} cannot be locked on this file system; start no other run in it",
                     folder_.string()));
  }
}

void ResultFolder::check_fresh_start(const Case& problem, const Case& planned) {
  refuse_foreign_files(planned, 0);
  if (ledger_.files([](const std::string& name) { return !is_case_name(name); }).empty()) return;
  if (starts_from_folder(problem, folder_)) {
    reason_to_keep_ = "this run starts from them";
    return;
  }
  if (options_.overwrite) return;

  const Provenance& earlier = ledger_.provenance();
  if (const std::string change = physics_change(earlier, problem); !change.empty()) {
    const bool same_file =
        (!earlier.case_file.empty() && earlier.case_file == resolved(options_.case_file)) ||
        is_input(file_names::planned_case) || is_input(file_names::planned_case_aside);
    if (!same_file) {
      throw InputError(
          fmt::format("{} holds the results of another case ({}); choose another folder with -o, "
                      "or replace them with --overwrite",
                      folder_.string(), change));
    }
    reason_to_keep_ =
        fmt::format("the physics has changed ({}); --overwrite discards them", change);
  } else if (earlier.unfinished && is_present(folder_ / file_names::checkpoint)) {
    reason_to_keep_ = "that run was unfinished, and --resume can continue it there";
  }
}

void ResultFolder::check_resume(const Case& planned, const std::vector<Snapshot>& snapshots) {
  resuming_ = true;
  if (!ledger_.owns(file_names::checkpoint)) {
    // `cp folder/* elsewhere` leaves the ledger behind.
    adopted_ = is_unedited(folder_ / file_names::planned_case) ||
               is_unedited(folder_ / file_names::planned_case_aside);
    std::vector<std::string> ours = names_in(folder_);
    std::erase_if(ours, [&](const std::string& name) {
      if (adopted_) return !file_names::is_reserved(name);
      return name != file_names::checkpoint && !is_part_of(name, snapshots);
    });
    ledger_.claim(ours);
  }
  refuse_foreign_files(planned, snapshots.empty() ? 0 : snapshots.back().index);
}

void ResultFolder::refuse_foreign_files(const Case& planned, int first_snapshot) const {
  if (options_.overwrite) return;
  for (const std::string& name : names_in(folder_)) {
    if (ledger_.owns(name) || !would_write(name, planned, first_snapshot)) continue;
    throw InputError(
        fmt::format("{} would be replaced, and no run in that folder wrote it; move it, choose "
                    "another folder with -o, or replace it with --overwrite",
                    (folder_ / name).string()));
  }
}

void ResultFolder::begin(const std::string& requested_text, const std::string& planned_text,
                         const std::vector<Snapshot>& kept) {
  std::error_code ignored;
  for (const std::string& name : names_in(folder_)) {
    if (is_temporary(name)) fs::remove(folder_ / name, ignored);
  }
  if (!kept.empty()) write(file_names::series, series_pvd(kept));
  if (!resuming_ && options_.overwrite && is_present(folder_ / file_names::checkpoint)) {
    claim({file_names::checkpoint});  // or --resume would find another run's
  }

  const auto is_stale = [&](const std::string& name) {
    if (is_case_name(name)) return !reason_to_keep_.empty() && is_spare_case(name);
    if (name == file_names::checkpoint) return !resuming_;
    return name == file_names::series ? kept.empty() : !is_part_of(name, kept);
  };
  if (reason_to_keep_.empty()) {
    ledger_.remove(is_stale);
  } else {
    tell(fmt::format("moved the earlier results to {}: {}", ledger_.set_aside(is_stale).string(),
                     reason_to_keep_));
  }
  ledger_.set_provenance({requested_text, resolved(options_.case_file), resuming_});
  write_planned_case(stamped(planned_text));
}

void ResultFolder::write_planned_case(const std::string& text) {
  for (const std::string name : {file_names::planned_case, file_names::planned_case_aside}) {
    const fs::path file = folder_ / name;
    if (!is_present(file) || is_spare_case(name)) {
      write(name, text);
    } else if (!is_unedited(file) || read_whole_file(file) != text) {
      continue;
    }
    if (name == file_names::planned_case_aside) {
      tell(fmt::format("left your {} as it is; the case as run is {}", file_names::planned_case,
                       file.string()));
    } else if (is_spare_case(file_names::planned_case_aside)) {
      ledger_.remove(
          [](const std::string& ours) { return ours == file_names::planned_case_aside; });
    }
    return;
  }
  tell(fmt::format("left your {} and {} as they are; the case as run is in {}",
                   file_names::planned_case, file_names::planned_case_aside, file_names::report));
}

void ResultFolder::write(const std::string& name, std::string_view text) {
  claim({name});
  write_file(folder_ / name, text);
}

void ResultFolder::write_through(
    const std::function<std::vector<fs::path>(const fs::path&)>& fill) {
  const fs::path stage = Ledger::hidden(folder_) / "stage";
  make_folder(stage);
  std::vector<std::string> names;
  for (const fs::path& file : fill(stage)) {
    const std::string name = file.generic_string();
    if (ledger_.owns(name) || options_.overwrite || adopted_ || !is_present(folder_ / name)) {
      names.push_back(name);
    } else {
      tell(fmt::format("left your {} as it is", (folder_ / name).string()));
    }
  }
  claim(names);
  for (const std::string& name : names) move_file(stage / name, folder_ / name);
  std::error_code ignored;
  fs::remove_all(stage, ignored);
}

void ResultFolder::set_unfinished(bool unfinished) {
  Provenance provenance = ledger_.provenance();
  if (std::exchange(provenance.unfinished, unfinished) != unfinished) {
    ledger_.set_provenance(provenance);
  }
}

void ResultFolder::tell(const std::string& line) const {
  if (options_.notice) options_.notice(line);
}

bool ResultFolder::is_input(const std::string& name) const {
  std::error_code error;
  return fs::equivalent(options_.case_file, folder_ / name, error);
}

bool ResultFolder::is_spare_case(const std::string& name) const {
  return ledger_.owns(name) && !is_input(name) && is_unedited(folder_ / name);
}

bool starts_from_folder(const Case& problem, const fs::path& folder) {
  std::error_code error;
  if (!problem.start_from) return false;
  const fs::path start = resolved(*problem.start_from);
  const bool result_file = file_names::is_reserved(start.filename().string());
  return fs::equivalent(
      result_file && !fs::is_directory(start, error) ? start.parent_path() : start, folder, error);
}

}  // namespace rarefy
