#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <random>

#include "fuzz/targets.hpp"
#include "io/output/atomic_file.hpp"

namespace rarefy::fuzz {
namespace {

std::vector<std::string> seeds_in(const std::string& folder, const std::string& ending) {
  std::vector<std::string> seeds;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(RAREFY_SOURCE_DIR "/" + folder)) {
    if (entry.path().string().ends_with(ending)) seeds.push_back(read_whole_file(entry.path()));
  }
  std::sort(seeds.begin(), seeds.end());
  return seeds;
}

void mutate(std::string& text, std::mt19937& random) {
  static const std::vector<std::string> tokens = {
      "1e308", "-1", "0",  "nan", ",",    ";",     "\t",
      "\n",    "\"", "[",  "]",   "{",    "(",     ": ",
      "#",     "*a", "&a", "=",   "\xFF", "e-320", "99999999999999999999"};
  const std::size_t at = random() % (text.size() + 1);
  const std::size_t length = 1 + random() % 12;
  switch (random() % 5) {
    case 0:
      text.erase(at, length);
      break;
    case 1:
      text.insert(random() % (text.size() + 1), text.substr(at, 4 * length));
      break;
    case 2:
      text.replace(at, 1, 1, static_cast<char>(random()));
      break;
    case 3:  // keeps the form, and so reaches the checks on values
      if (const auto digit = text.find_first_of("0123456789", at); digit != std::string::npos) {
        text[digit] = static_cast<char>('0' + random() % 10);
      }
      break;
    default:
      text.replace(at, length % 3, tokens[random() % tokens.size()]);
  }
}

void expect_survival(bool (*read)(std::string_view), const std::vector<std::string>& seeds) {
  ASSERT_FALSE(seeds.empty());
  constexpr int trials = 3000;
  std::mt19937 random(7);
  int accepted = 0;
  for (int trial = 0; trial < trials; ++trial) {
    std::string text = seeds[trial % seeds.size()];
    for (int edit = 0; edit <= trial % 3; ++edit) mutate(text, random);
    ASSERT_NO_THROW(accepted += read(text) ? 1 : 0) << text;
  }
  // Both outcomes must be common, or the mutations test one path only.
  EXPECT_GT(accepted, trials / 20);
  EXPECT_LT(accepted, trials - trials / 20);
}

TEST(Mutations, CaseFilesAreReadOrRefused) {
  expect_survival(read_case_bytes, seeds_in("cases", ".yaml"));
}

TEST(Mutations, TablesAreReadOrRefused) {
  expect_survival(read_table_bytes, seeds_in("tests/fuzz/seeds/table", ".txt"));
}

TEST(Mutations, DumpsAreReadOrRefused) {
  expect_survival(read_dump_bytes, seeds_in("tests/fuzz/seeds/dump", ".txt"));
}

TEST(Mutations, TimeSeriesAreReadOrRefused) {
  expect_survival(read_series_bytes, seeds_in("tests/fuzz/seeds/series", ".txt"));
}

}  // namespace
}  // namespace rarefy::fuzz
