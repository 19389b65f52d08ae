#pragma once

#include <array>

namespace rarefy {

/// A diagonally implicit Runge-Kutta method of order 4, which is L-stable, and whose last stage is
/// the step's result. Stage 0 is the step's start.
struct Tableau {
  static constexpr int last = 5;
  static constexpr double diagonal = 0.25;
  using Row = std::array<double, last + 1>;

  /// Stage i is the start, plus dt a[i][j] times the rate of each stage j up to i.
  std::array<Row, last + 1> a;
  Row third_order;  ///< in place of a[last], for a result that shows the error

  /// The share of the step at which a stage lies.
  [[nodiscard]] constexpr double place(int stage) const {
    double sum = 0;
    for (const double weight : a[stage]) sum += weight;
    return stage == last ? 1 : sum;
  }
};

/// The implicit half of ARK4(3)6L[2]SA, by Kennedy and Carpenter (2003). Its stages are of second
/// order themselves, and its weights hardly amplify what the sweeps leave unconverged.
inline constexpr Tableau running_tableau{
    .a = {{{},
           {0.25, 0.25},
           {8611.0 / 62500, -1743.0 / 31250, 0.25},
           {5012029.0 / 34652500, -654441.0 / 2922500, 174375.0 / 388108, 0.25},
           {15267082809.0 / 155376265600, -71443401.0 / 120774400, 730878875.0 / 902184768,
            2285395.0 / 8070912, 0.25},
           {82889.0 / 524892, 0, 15625.0 / 83664, 69875.0 / 102672, -2260.0 / 8211, 0.25}}},
    .third_order = {4586570599.0 / 29645900160, 0, 178811875.0 / 945068544,
                    814220225.0 / 1159782912, -3700637.0 / 11593932, 61727.0 / 225920}};

/// Hairer and Wanner's SDIRK4, for the first step: it needs no rate at the start, where a wall that
/// is set in motion has none.
inline constexpr Tableau starting_tableau{
    .a = {{{},
           {0, 0.25},
           {0, 0.5, 0.25},
           {0, 17.0 / 50, -1.0 / 25, 0.25},
           {0, 371.0 / 1360, -137.0 / 2720, 15.0 / 544, 0.25},
           {0, 25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12, 0.25}}},
    .third_order = {0, 59.0 / 48, -17.0 / 96, 225.0 / 32, -85.0 / 12, 0}};

/// How many times more its weights amplify a stage's error than the running tableau's do.
inline constexpr double starting_amplification = 13;

}  // namespace rarefy
