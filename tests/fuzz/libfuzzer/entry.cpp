#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.hpp"

// tools/fuzz builds this with libFuzzer, and names the reader in RAREFY_FUZZ.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const chosen = std::getenv("RAREFY_FUZZ");
  const std::string_view reader = chosen != nullptr ? chosen : "";
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (reader == "case") {
    rarefy::fuzz::read_case_bytes(bytes);
  } else if (reader == "table") {
    rarefy::fuzz::read_table_bytes(bytes);
  } else if (reader == "dump") {
    rarefy::fuzz::read_dump_bytes(bytes);
  } else if (reader == "series") {
    rarefy::fuzz::read_series_bytes(bytes);
  } else {
    throw std::invalid_argument("set RAREFY_FUZZ to case, table, dump or series");
  }
  return 0;
}
