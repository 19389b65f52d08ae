#include "app/cli/parse.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <string_view>

#include "base/core/errors.hpp"
#include "base/core/number.hpp"
#include "base/parallel/runtime.hpp"
#include "build_facts.hpp"

namespace rarefy::cli {
namespace {

constexpr const char* overview_footer = R"(Examples:
  rarefy new couette
  rarefy run couette -o results/couette
  rarefy compare results/couette couette/reference.csv
  mpirun -n 4 rarefy run couette

`rarefy COMMAND --help` lists a command's options.
Exit status: 0 success; 1 failed, not converged, or outside the tolerance; 2 bad input.)";

std::string version_text() {
  const std::string mpi = mpi_text();
  return fmt::format("rarefy {}\nParallel:  {}, {}\nLibraries: {}\nCompiler:  {}\n", version_number,
                     backend_text(), mpi.empty() ? "no MPI" : mpi, library_versions, built_with);
}

void store(const std::string& /*name*/, const std::string& text, std::string& target) {
  target = text;
}

void store(const std::string& /*name*/, const std::string& text, std::vector<std::string>& target) {
  target.push_back(text);
}

void store(const std::string& /*name*/, const std::string& /*text*/, bool& /*target*/) {}

// Plain decimal only: CLI11 would read 010 as 8, and accept nan.
void store(const std::string& name, const std::string& text, std::optional<double>& target) {
  target = parse_number(text);
  if (!target || !std::isfinite(*target)) {
    throw InputError(fmt::format("{}: \"{}\" is not a number", name, text));
  }
}

void store(const std::string& name, const std::string& text, std::optional<int>& target) {
  int value = 0;
  const char* end = text.data() + text.size();
  const auto [last, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || last != end) {
    throw InputError(fmt::format("{}: \"{}\" is not a whole number", name, text));
  }
  target = value;
}

void add_argument(CLI::App& app, const Argument& argument) {
  if (bool* const* flag = std::get_if<bool*>(&argument.target)) {
    app.add_flag(argument.names, **flag, argument.help);
    return;
  }
  std::string names = argument.names;
  const bool required = !names.starts_with('-') && !names.starts_with('[');
  if (names.starts_with('[')) names = names.substr(1, names.size() - 2);

  const auto store_all = [names, target = argument.target](const CLI::results_t& texts) {
    for (const std::string& text : texts) {
      if (text.empty()) throw InputError(fmt::format("{} is empty", names));
      std::visit([&](auto* value) { store(names, text, *value); }, target);
    }
    return true;
  };
  CLI::Option* option = app.add_option(names, store_all, argument.help);
  option->type_name(argument.value)->required(required);
  if (std::holds_alternative<std::vector<std::string>*>(argument.target)) option->take_all();
}

CLI::App* add_command(CLI::App& app, const Usage& usage) {
  CLI::App* command = app.add_subcommand(usage.name, usage.summary);
  command->group("Commands");
  for (const Argument& argument : usage.arguments) add_argument(*command, argument);
  return command;
}

/// The footer is added here, since CLI11 from 2.5 on would reflow its lines as a paragraph.
std::string help_text(const CLI::App& app, const std::string& footer) {
  std::string text = app.help();
  text.erase(text.find_last_not_of(" \n") + 1);
  return fmt::format("{}\n\n{}\n", text, footer);
}

std::string refusal(const CLI::App& app, const std::vector<CLI::App*>& commands,
                    const CLI::ParseError& error, std::string_view first_word) {
  if (!app.get_subcommands().empty()) {
    return fmt::format("{}; see `rarefy {} --help`", error.what(),
                       app.get_subcommands().front()->get_name());
  }
  std::vector<std::string> names(commands.size());
  std::ranges::transform(commands, names.begin(), &CLI::App::get_name);
  return fmt::format("\"{}\" is not a command; choose from {}, or see `rarefy --help`", first_word,
                     fmt::join(names, ", "));
}

}  // namespace

Request parse_command_line(int argc, const char* const* argv) {
  CLI::App app("Solves the Boltzmann equation for rarefied gas flows.", "rarefy");
  app.set_version_flag("--version", version_text, "Print the version, backend and libraries");
  app.require_subcommand(0, 1);
  app.get_formatter()->label("REQUIRED", "");
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("Positionals", "Arguments");
  app.get_formatter()->label("POSITIONALS", "ARGUMENTS");  // its spelling from CLI11 2.5 on
  app.get_formatter()->column_width(24);

  auto commands = all_commands();
  std::vector<CLI::App*> parsers(commands.size());
  for (std::size_t i = 0; i < commands.size(); ++i) {
    parsers[i] = add_command(app, commands[i]->usage());
  }

  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion& version) {
    return {nullptr, version.what()};
  } catch (const CLI::CallForHelp&) {
    const auto named = std::ranges::find_if(parsers, [](auto* parser) { return parser->parsed(); });
    if (named == parsers.end()) return {nullptr, help_text(app, overview_footer)};
    const Usage usage = commands[named - parsers.begin()]->usage();
    return {nullptr,
            help_text(app, fmt::format("Examples:\n  {}", fmt::join(usage.examples, "\n  ")))};
  } catch (const CLI::ParseError& error) {
    throw InputError(refusal(app, parsers, error, argc > 1 ? argv[1] : ""));
  }

  for (std::size_t i = 0; i < commands.size(); ++i) {
    if (!parsers[i]->parsed()) continue;
    if (const int threads = commands[i]->threads().value_or(1);
        threads < 1 || threads > max_threads) {
      throw InputError(fmt::format("--threads: {} is not from 1 to {}", threads, max_threads));
    }
    return {std::move(commands[i]), ""};
  }
  throw InputError("name a command\n\n" + help_text(app, overview_footer));
}

}  // namespace rarefy::cli
