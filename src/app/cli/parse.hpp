#pragma once

#include <memory>
#include <string>

#include "app/cli/command.hpp"

namespace rarefy::cli {

/// What a command line asks for: a command with its arguments stored, or else a text to print.
struct Request {
  std::unique_ptr<Command> command;
  std::string text;
};

/// Throws InputError for a line that makes no sense.
Request parse_command_line(int argc, const char* const* argv);

}  // namespace rarefy::cli
