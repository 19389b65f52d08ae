#pragma once

#include <string_view>
#include <vector>

namespace rarefy::cli {

struct ShippedFile {
  std::string_view folder;
  std::string_view name;
  std::string_view text;
};

/// The files of cases/*/, sorted. The build generates the definition.
std::vector<ShippedFile> shipped_files();

}  // namespace rarefy::cli
