#pragma once

#include <filesystem>

#include "io/result/fields.hpp"
#include "io/result/summary.hpp"

// Reading a result folder back, to the last bit. A missing or damaged file throws InputError.

namespace rarefy {

struct StoredResult {
  Fields fields;  ///< the last snapshot
  Summary summary;
  History history;
};

/// True if a run has written its results there.
bool is_result_folder(const std::filesystem::path& folder);

StoredResult read_result(const std::filesystem::path& folder);

/// The last snapshot alone, which a run in progress has too.
Fields read_final_fields(const std::filesystem::path& folder);

/// The file that holds the case as it was run: case.yaml, unless that is the user's own file.
std::filesystem::path planned_case_file(const std::filesystem::path& folder);

}  // namespace rarefy
