#pragma once

namespace rarefy {

enum class Method { sweep, strang, implicit };

}  // namespace rarefy
