#pragma once

// InputError and RunError. An installation has the file below in place of this one.
#include "../../../base/core/errors.hpp"
