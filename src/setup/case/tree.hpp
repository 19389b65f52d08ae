#pragma once

#include "setup/case/case.hpp"
#include "setup/case/document.hpp"

namespace rarefy::input {

/// The document that a case would be read from. Each scalar's text is as YAML spells it.
Node to_tree(const Case& problem);

}  // namespace rarefy::input
