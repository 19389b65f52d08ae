#pragma once

namespace rarefy::cli {

/// The whole program. Returns the exit status, which is the same on every rank.
int dispatch(int argc, const char* const* argv);

}  // namespace rarefy::cli
