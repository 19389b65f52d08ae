#include "app/study/study.hpp"

#include <fmt/format.h>

#include <cstring>
#include <type_traits>

#include "app/run/together.hpp"
#include "base/core/errors.hpp"
#include "io/output/atomic_file.hpp"

namespace rarefy {
namespace {

/// Gives every rank the items of rank 0.
template <class Item>
void share_items(const Communicator& ranks, std::vector<Item>& items) {
  static_assert(std::is_trivially_copyable_v<Item> && sizeof(Item) % sizeof(double) == 0);
  constexpr std::size_t each = sizeof(Item) / sizeof(double);
  std::vector<double> words(ranks.rank() == 0 ? items.size() * each : 0);
  if (!words.empty()) std::memcpy(words.data(), items.data(), words.size() * sizeof(double));
  words = ranks.join(words);
  items.resize(words.size() / each);
  if (!words.empty()) {
    std::memcpy(static_cast<void*>(items.data()), words.data(), words.size() * sizeof(double));
  }
}

}  // namespace

Study::Study(const StudyOptions& options, const std::string& kind,
             std::initializer_list<const char*> files)
    : options_(options) {
  write([&](const std::filesystem::path& folder) {
    const std::filesystem::path mark = Ledger::hidden(folder) / kind;
    for (const char* name : files) {
      if (options.overwrite || is_present(mark) || !is_present(folder / name)) continue;
      throw InputError(
          fmt::format("{} would be replaced, and `rarefy {}` did not write it; choose another "
                      "folder with -o, or replace it with --overwrite",
                      (folder / name).string(), kind));
    }
    lock_.emplace(folder);
    make_folder(mark.parent_path());
    write_file(mark, "");
  });
}

RunResult Study::run(const Case& problem, const std::string& subfolder,
                     const std::optional<Fields>& start) const {
  RunOptions run_options;
  if (options_.folder) run_options.folder = *options_.folder / subfolder;
  run_options.case_file = options_.case_file;
  run_options.resume = options_.resume;
  run_options.overwrite = options_.overwrite;
  run_options.ranks = options_.ranks;
  run_options.start_from = start;
  RunResult result;
  try {
    result = options_.solve(problem, run_options);
  } catch (const RunError& error) {
    result.summary.failure = error.what();
  }
  // A rank that was idle in this run may have work in the next.
  if (options_.ranks.size() > 1 && result.summary.converged) {
    result.fields.edges.resize(problem.axes.size());
    for (std::vector<double>& edges : result.fields.edges) share_items(options_.ranks, edges);
    share_items(options_.ranks, result.fields.cells);
  }
  return result;
}

void Study::tell(const std::string& line) const {
  if (options_.notice && options_.ranks.rank() == 0) options_.notice(line);
}

void Study::write(const std::function<void(const std::filesystem::path&)>& writer) const {
  if (options_.folder) on_first_rank(options_.ranks, [&] { writer(*options_.folder); });
}

}  // namespace rarefy
