#include "app/run/ledger.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>

#include "base/core/errors.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/file_names.hpp"
#include "io/output/json.hpp"

namespace rarefy {
namespace {

constexpr const char* list_name = "files";
constexpr const char* provenance_name = "run.json";

template <class Names>
std::string one_a_line(const Names& names) {
  std::string text;
  for (const std::string& name : names) text += name + '\n';
  return text;
}

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& folder) {
  std::error_code error;
  if (is_present(folder) && !std::filesystem::is_directory(folder, error)) {
    throw InputError(fmt::format("{} is not a folder; choose another with -o", folder.string()));
  }
  make_folder(folder);
  const std::filesystem::path file = Ledger::hidden(folder) / "lock";
  make_folder(file.parent_path());
  descriptor_ = ::open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) throw_write_error(file, errno);
  held_ = ::flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
  if (!held_ && errno == EWOULDBLOCK) {
    ::close(descriptor_);
    throw InputError(
        fmt::format("{} is in use by another run; wait for it, or choose another folder with -o",
                    folder.string()));
  }
}

FolderLock::~FolderLock() { ::close(descriptor_); }

Ledger::Ledger(std::filesystem::path folder) : folder_(std::move(folder)) {
  std::ifstream list(hidden(folder_) / list_name);
  std::size_t lines = 0;
  for (std::string name; std::getline(list, name); ++lines) {
    // Whatever the list says, we only ever touch names that a run may write.
    if (file_names::is_reserved(name) && is_present(folder_ / name)) names_.insert(name);
  }
  if (lines > names_.size()) strike_out([](const std::string&) { return false; });

  const std::filesystem::path file = hidden(folder_) / provenance_name;
  try {
    const Json json = Json::parse(read_whole_file(file), file.string());
    provenance_ = {json.at("case").string(), json.at("case_file").string(),
                   json.at("unfinished").boolean()};
  } catch (const InputError&) {
    provenance_ = {};  // so any results there count as those of an unknown case
  }
}

std::vector<std::string> Ledger::files(const Filter& chosen) const {
  std::vector<std::string> found;
  for (const std::string& name : names_) {
    if (chosen(name) && is_present(folder_ / name)) found.push_back(name);
  }
  std::stable_partition(found.begin(), found.end(), [](const std::string& name) {
    return name == file_names::checkpoint || name == file_names::series ||
           name == file_names::summary;
  });
  return found;
}

void Ledger::claim(const std::vector<std::string>& names) {
  std::vector<std::string> fresh;
  for (const std::string& name : names) {
    if (names_.insert(name).second) fresh.push_back(name);
  }
  if (fresh.empty()) return;
  const std::filesystem::path file = hidden(folder_) / list_name;
  std::ofstream list(file, std::ios::app);
  list << one_a_line(fresh);
  list.close();
  if (!list) throw_write_error(file, errno);
}

void Ledger::remove(const Filter& chosen) {
  const std::vector<std::string> doomed = files(chosen);
  for (const std::string& name : doomed) {
    if (::unlink((folder_ / name).c_str()) != 0) throw_write_error(folder_ / name, errno);
  }
  if (!doomed.empty()) strike_out(chosen);
}

std::filesystem::path Ledger::set_aside(const Filter& chosen) {
  int number = 1;
  while (is_present(folder_ / fmt::format("earlier-{}", number))) ++number;
  std::filesystem::path target = folder_ / fmt::format("earlier-{}", number);
  make_folder(hidden(target));
  const std::vector<std::string> moved = files(chosen);
  Ledger kept(target);
  kept.set_provenance(provenance_);
  kept.claim(moved);
  for (const std::string& name : moved) move_file(folder_ / name, target / name);
  strike_out(chosen);
  return target;
}

void Ledger::set_provenance(const Provenance& provenance) {
  provenance_ = provenance;
  const Json json = Json::object({{"case", provenance.case_text},
                                  {"case_file", provenance.case_file},
                                  {"unfinished", provenance.unfinished}});
  write_file(hidden(folder_) / provenance_name, json.text());
}

void Ledger::strike_out(const Filter& chosen) {
  std::erase_if(names_, chosen);
  write_file(hidden(folder_) / list_name, one_a_line(names_));
}

bool is_present(const std::filesystem::path& file) {
  std::error_code error;
  return std::filesystem::exists(std::filesystem::symlink_status(file, error));
}

void move_file(const std::filesystem::path& from, const std::filesystem::path& to) {
  make_folder(to.parent_path());
  if (::rename(from.c_str(), to.c_str()) != 0) throw_write_error(to, errno);
}

}  // namespace rarefy
