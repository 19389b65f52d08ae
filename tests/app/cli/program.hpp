#pragma once

#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "app/cli/console.hpp"

namespace rarefy::cli {

/// A shock tube between walls, small enough to solve in an instant.
inline constexpr const char* tiny_tube =
    R"(gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}
domain:
  x: {from: 0, to: 1.0e-3, cells: 26, spacing: uniform}
initial:
  - {knudsen: 0.2, temperature: 273}
  - {x: [0.5e-3, 1.0e-3], knudsen: 0.4, temperature: 300}
boundaries:
  x_min: {type: wall, temperature: 273}
  x_max: {type: wall, temperature: 300}
solve: {end_time: 2.0e-7}
accuracy: draft
)";

struct Reply {
  int status = 0;
  std::string out;
  std::string err;
  double peak_bytes = 0;  ///< resident in the largest of its processes
};

/// Runs the built program in an empty folder that holds tube.yaml.
class Program : public testing::Test {
 protected:
  void SetUp() override {
    std::string name = testing::TempDir() + "rarefy-cli-XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder_ = name;
    write("tube.yaml", tiny_tube);
  }

  void TearDown() override { std::filesystem::remove_all(folder_); }

  /// Starts a line of shell, in which `rarefy` is the built program.
  [[nodiscard]] pid_t start(const std::string& line) const {
    const std::string bin = std::filesystem::path(RAREFY_PROGRAM).parent_path();
    const std::string script = "cd " + shell_word(folder_.string()) + "; PATH=" + shell_word(bin) +
                               ":$PATH; exec </dev/null >.out 2>.err; " + line;
    const pid_t child = fork();
    if (child == 0) {
      execl("/bin/sh", "sh", "-c", script.c_str(), nullptr);
      _exit(127);
    }
    return child;
  }

  [[nodiscard]] Reply finish(pid_t child) const {
    int status = 0;
    rusage usage{};
    wait4(child, &status, 0, &usage);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), read(".out"), read(".err"),
            1024 * static_cast<double>(usage.ru_maxrss)};
  }

  [[nodiscard]] Reply shell(const std::string& line) const { return finish(start(line)); }

  /// Expects status 0.
  Reply succeed(const std::string& line) const {
    Reply reply = shell(line);
    EXPECT_EQ(reply.status, 0) << line << '\n' << reply.out << reply.err;
    return reply;
  }

  void expect_refusal(const std::string& line, const std::string& message) const {
    const Reply reply = shell(line);
    EXPECT_EQ(reply.status, 2) << line;
    EXPECT_EQ(reply.out, "") << line;
    EXPECT_THAT(reply.err, testing::HasSubstr(message)) << line;
  }

  [[nodiscard]] std::string read(const std::filesystem::path& file) const {
    std::ostringstream text;
    text << std::ifstream(folder_ / file).rdbuf();
    return text.str();
  }

  void write(const std::string& file, const std::string& text) const {
    std::ofstream(folder_ / file) << text;
  }

  [[nodiscard]] bool exists(const std::string& file) const {
    return std::filesystem::exists(folder_ / file);
  }

  std::filesystem::path folder_;
};

}  // namespace rarefy::cli
