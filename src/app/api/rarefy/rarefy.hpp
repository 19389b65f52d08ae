#pragma once

// The whole library.

#include "rarefy/collisions.hpp"
#include "rarefy/errors.hpp"
#include "rarefy/simulation.hpp"
#include "rarefy/solution.hpp"
#include "rarefy/start.hpp"
