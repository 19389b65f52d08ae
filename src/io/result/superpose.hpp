#pragma once

#include <vector>

#include "io/result/fields.hpp"
#include "io/result/summary.hpp"

// Sums of results, for linear problems. What says where a value lies is the first one's.

namespace rarefy {

/// a x first + b x second
std::vector<CellState> superposed(double a, std::vector<CellState> first, double b,
                                  const std::vector<CellState>& second);
std::vector<BoundaryFigures> superposed(double a, std::vector<BoundaryFigures> first, double b,
                                        const std::vector<BoundaryFigures>& second);

/// The frames of a film over one period. The last is at the phase of the fields themselves.
inline constexpr int period_frames = 16;
/// 2 pi f t in a frame.
inline double frame_phase(int frame) { return pi / 2 + 2 * pi * (frame + 1) / period_frames; }

/// Fields that oscillate, at a phase and without their parts.
Fields at_phase(const Fields& fields, double phase);
/// One of the film's earlier frames.
Fields film_frame(const Fields& fields, int frame);

}  // namespace rarefy
