#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <map>
#include <sstream>

#include "app/cli/command.hpp"
#include "app/cli/console.hpp"
#include "app/cli/shipped_files.hpp"
#include "base/core/errors.hpp"

namespace rarefy::cli {
namespace {

/// The first sentence of the comment that a case file opens with.
std::string first_sentence(std::string_view text) {
  std::istringstream lines{std::string(text)};
  std::string comment;
  for (std::string line; std::getline(lines, line) && line.starts_with("# ");) {
    comment += line.substr(2) + ' ';
  }
  return comment.substr(0, comment.find(". "));
}

std::string list_of_cases() {
  std::map<std::string_view, std::string> cases;
  for (const ShippedFile& file : shipped_files()) {
    if (file.name == "case.yaml") cases[file.folder] = first_sentence(file.text);
  }
  std::string list;
  for (const auto& [name, about] : cases) list += fmt::format("\n  {:<20} {}", name, about);
  return list;
}

void write_new_file(const std::filesystem::path& path, std::string_view text) {
  std::FILE* file = std::fopen(path.c_str(), "wbx");
  if (file != nullptr) {
    const bool whole = std::fwrite(text.data(), 1, text.size(), file) == text.size();
    if (std::fclose(file) == 0 && whole) return;
  }
  const std::string reason = std::strerror(errno);
  if (file != nullptr) std::remove(path.c_str());
  throw RunError(fmt::format("cannot write {}: {}", path.string(), reason));
}

class NewCommand final : public Command {
 public:
  Usage usage() override {
    return {"new",
            "Copy a shipped case to start from",
            {{"[NAME]", &name_, "", "The case; leave it out to list them"},
             {"-o,--output", &output_, "DIR", "The folder to copy it into (default: NAME)"}},
            {"rarefy new", "rarefy new shock-tube", "rarefy new couette -o my-gap"}};
  }

  Status execute() override {
    if (name_.empty()) {
      print("`rarefy new NAME` copies one of these:" + list_of_cases() + "\n");
      return Status::success;
    }
    auto files = shipped_files();
    std::erase_if(files, [&](const ShippedFile& file) { return file.folder != name_; });
    if (files.empty()) {
      throw InputError(
          fmt::format("\"{}\" is not a shipped case; choose from{}", name_, list_of_cases()));
    }

    const std::filesystem::path folder = output_.empty() ? name_ : output_;
    std::error_code error;
    for (const ShippedFile& file : files) {
      if (std::filesystem::exists(std::filesystem::symlink_status(folder / file.name, error))) {
        throw InputError(fmt::format("{} exists already; name another folder with -o",
                                     (folder / file.name).string()));
      }
    }
    std::filesystem::create_directories(folder, error);
    if (error) {
      throw InputError(fmt::format("cannot make the folder {}: {}; name another with -o",
                                   folder.string(), error.message()));
    }
    for (const ShippedFile& file : files) {
      write_new_file(folder / file.name, file.text);
      print(fmt::format("Wrote {}\n", (folder / file.name).string()));
    }
    print(
        fmt::format("Solve it with: rarefy run {}\n", shell_word((folder / "case.yaml").string())));
    return Status::success;
  }

 private:
  std::string name_;
  std::string output_;
};

}  // namespace

std::unique_ptr<Command> make_new_command() { return std::make_unique<NewCommand>(); }

}  // namespace rarefy::cli
