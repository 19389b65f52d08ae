#pragma once

namespace rarefy {

enum class Method { sweep, strang };

}  // namespace rarefy
