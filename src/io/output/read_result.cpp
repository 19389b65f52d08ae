#include "io/output/read_result.hpp"

#include <fmt/format.h>

#include <system_error>

#include "base/core/errors.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/file_names.hpp"
#include "io/output/read_vtk.hpp"
#include "io/output/summary_json.hpp"
#include "io/output/tables.hpp"

namespace rarefy {
namespace {

bool holds_file(const std::filesystem::path& folder, const char* name) {
  std::error_code error;
  return std::filesystem::is_regular_file(folder / name, error);
}

}  // namespace

bool is_result_folder(const std::filesystem::path& folder) {
  return holds_file(folder, file_names::series);
}

Fields read_final_fields(const std::filesystem::path& folder) {
  if (std::error_code error; !std::filesystem::exists(folder, error) && !error) {
    throw InputError(fmt::format("{}: no such file or folder; check the path", folder.string()));
  }
  if (!is_result_folder(folder)) {
    throw InputError(
        fmt::format("{} is not a result folder: it has no {}; give the folder that "
                    "`rarefy run` wrote",
                    folder.string(), file_names::series));
  }
  return read_snapshot(folder / file_names::series);
}

StoredResult read_result(const std::filesystem::path& folder) {
  StoredResult result;
  result.fields = read_final_fields(folder);
  if (!holds_file(folder, file_names::summary)) {
    throw InputError(
        fmt::format("{} has no {}: its run has not finished; wait for it, or "
                    "continue it with --resume",
                    folder.string(), file_names::summary));
  }
  const std::filesystem::path file = folder / file_names::summary;
  const Json json = Json::parse(read_whole_file(file), file.string());
  if (const std::int64_t format = json.at("format").integer(); format > summary_format) {
    throw InputError(
        fmt::format("{} has format {}, and this rarefy reads up to {}; use a newer one",
                    file.string(), format, summary_format));
  }
  result.summary = summary_from(json);
  result.history = history_from(CsvTable(folder / file_names::history));
  if (holds_file(folder, file_names::boundary_table)) {
    const CsvTable table(folder / file_names::boundary_table);
    add_elements(table, result.summary.boundaries);
    std::optional<Response>& response = result.summary.response;
    for (int part = 0; part < 2 && response && !response->fitted; ++part)
      add_elements(table, response->parts[part], part_suffixes[part]);
  }
  if (result.summary.duct)
    result.summary.duct->along = history_from(CsvTable(folder / file_names::duct));
  return result;
}

std::filesystem::path planned_case_file(const std::filesystem::path& folder) {
  const bool aside = holds_file(folder, file_names::planned_case_aside);
  return folder / (aside ? file_names::planned_case_aside : file_names::planned_case);
}

}  // namespace rarefy
