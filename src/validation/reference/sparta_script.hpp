#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rarefy::reading {

/// The words of one command of a SPARTA deck.
using Command = std::vector<std::string>;

/// The commands of a deck, with its variables put in where they are plain words or numbers, or
/// arithmetic on those. Any other variable becomes a "*".
std::vector<Command> script_commands(std::string_view deck);

}  // namespace rarefy::reading
