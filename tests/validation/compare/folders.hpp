#pragma once

#include <gtest/gtest.h>

#include "base/core/errors.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/file_names.hpp"
#include "io/output/scratch_folder.hpp"
#include "io/output/summary_json.hpp"
#include "io/output/tables.hpp"
#include "io/output/write_vtk.hpp"
#include "validation/compare/flows.hpp"

namespace rarefy::compare_tests {

namespace fs = std::filesystem;

class CompareFolders : public testing::Test {
 protected:
  /// The files of a finished run of the Couette case, with these fields.
  fs::path result(const std::string& name, const Fields& fields) {
    fs::path folder = scratch_.path() / name;
    make_folder(folder);
    Summary summary;
    summary.converged = true;
    write_file(folder / file_names::snapshot(0, 1), fields_vtr(fields));
    write_file(folder / file_names::series, series_pvd({{}}));
    write_file(folder / file_names::profile, profile_csv(fields));
    write_file(folder / file_names::history, history_csv({{"iteration"}, {{1}}}));
    write_file(folder / file_names::summary,
               summary_json(summary, {name, fields.dimensions()}).text());
    fs::copy_file(RAREFY_SOURCE_DIR "/cases/couette/case.yaml", folder / file_names::planned_case);
    return folder;
  }

  ScratchFolder scratch_;
};

}  // namespace rarefy::compare_tests
