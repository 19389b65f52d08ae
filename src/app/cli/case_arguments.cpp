#include "app/cli/case_arguments.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/cli/shipped_files.hpp"
#include "base/core/errors.hpp"
#include "setup/case/read.hpp"

namespace rarefy::cli {

Argument CaseArguments::path_argument() {
  return {"CASE", &path, "", "A case file, or a folder that holds case.yaml"};
}

Argument CaseArguments::set_option() {
  return {"--set", &overrides, "KEY=VALUE", "Override a key of the case; may be repeated"};
}

std::filesystem::path CaseArguments::file() const {
  std::error_code ignored;  // reading the file says what is wrong with it
  const std::filesystem::path given(path);
  return std::filesystem::is_directory(given, ignored) ? given / "case.yaml" : given;
}

Case CaseArguments::read() const {
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored) &&
      std::ranges::count(shipped_files(), path, &ShippedFile::folder) > 0) {
    throw InputError(fmt::format(
        "{0}: no such file or folder; `rarefy new {0}` copies the shipped case here", path));
  }
  return read_case(file(), overrides);
}

std::filesystem::path CaseArguments::folder_or_default(const std::string& given,
                                                       const std::string& suffix) const {
  if (!given.empty()) return given;
  const auto whole = std::filesystem::absolute(file()).lexically_normal();
  const bool named_by_folder = whole.stem() == "case" && whole.parent_path().has_filename();
  const auto name = named_by_folder ? whole.parent_path().filename() : whole.stem();
  return std::filesystem::path("results") / (name.string() + suffix);
}

}  // namespace rarefy::cli
