#pragma once

#include "app/run/run.hpp"

// What the shipped linear responses and ducts must give.

namespace rarefy::flows {

void check_oscillating_plate(const RunResult& result);
void check_sound_wave(const RunResult& result);
void check_squeeze_film(const RunResult& result);
void check_long_tube(const RunResult& result);
void check_transpiration_pump(const RunResult& result);

}  // namespace rarefy::flows
