#pragma once

// The whole library.

#include "rarefy/errors.hpp"
#include "rarefy/simulation.hpp"
#include "rarefy/solution.hpp"
#include "rarefy/start.hpp"
