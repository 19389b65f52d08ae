#include "base/parallel/limits.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <locale>
#include <string>
#include <vector>

namespace rarefy {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

std::ifstream open_plain(const std::filesystem::path& file) {
  std::ifstream in(file);
  in.imbue(std::locale::classic());
  return in;
}

/// The number at a position in a file. A missing file, "max" and -1 all mean no limit.
double limit_in(const std::filesystem::path& file, int position = 0) {
  auto in = open_plain(file);
  double value = 0;
  for (int i = 0; i <= position; ++i) in >> value;
  return in && value > 0 ? value : unlimited;
}

/// The folders of this process's cgroups and of their ancestors, in versions 1 and 2.
std::vector<std::filesystem::path> cgroup_folders(const std::filesystem::path& root) {
  std::vector<std::filesystem::path> folders;
  auto in = open_plain(root / "proc/self/cgroup");
  for (std::string line; std::getline(in, line);) {  // id:controllers:path
    const auto first = line.find(':');
    const auto second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    auto folder = root / "sys/fs/cgroup" / line.substr(first + 1, second - first - 1);
    folders.push_back(folder);
    for (const auto& part : std::filesystem::path(line.substr(second + 1)).relative_path()) {
      folders.push_back(folder /= part);
    }
  }
  return folders;
}

double free_memory(const std::filesystem::path& root) {
  auto in = open_plain(root / "proc/meminfo");
  for (std::string word; in >> word;) {
    double kibibytes = 0;
    if (word == "MemAvailable:" && in >> kibibytes) return 1024 * kibibytes;
  }
  return unlimited;
}

}  // namespace

double core_quota(const std::filesystem::path& root) {
  double cores = unlimited;
  const auto allow = [&](double quota, double period) {
    if (period != unlimited) cores = std::min(cores, quota / period);
  };
  for (const auto& folder : cgroup_folders(root)) {
    allow(limit_in(folder / "cpu.max"), limit_in(folder / "cpu.max", 1));
    allow(limit_in(folder / "cpu.cfs_quota_us"), limit_in(folder / "cpu.cfs_period_us"));
  }
  return cores;
}

double memory_limit(const std::filesystem::path& root) {
  double bytes = free_memory(root);
  for (const auto& folder : cgroup_folders(root)) {
    bytes = std::min(
        {bytes, limit_in(folder / "memory.max"), limit_in(folder / "memory.limit_in_bytes")});
  }
  return bytes;
}

}  // namespace rarefy
