#include "app/cli/progress.hpp"

#include <gtest/gtest.h>

#include "app/cli/console.hpp"

namespace rarefy::cli {
namespace {

TEST(ProgressMeter, EstimatesFromTheWorkDoneSinceItStarted) {
  ProgressMeter meter(/*steady=*/false, /*terminal=*/true);
  EXPECT_FALSE(meter.line({500, 0.5, 0.5, {}}, 1000));  // as a resumed run starts
  EXPECT_EQ(meter.line({625, 0.625, 0.625, {}}, 1030),
            " 62%  step 625  t = 0.625  30 s elapsed, 1 min 30 s remaining");
}

TEST(ProgressMeter, PromisesNoTimeWhileASteadyRunGainsNothing) {
  ProgressMeter meter(/*steady=*/true, /*terminal=*/true);
  meter.line({}, 0);
  EXPECT_EQ(meter.line({3, 0, 0, 0.25}, 2), "  0%  iteration 3  error 2.5e-01  2.0 s elapsed");
}

TEST(ProgressMeter, KeepsALogShortButAlive) {
  const auto lines_in = [](double seconds) {
    ProgressMeter meter(/*steady=*/false, /*terminal=*/false);
    int lines = 0;
    for (int step = 0; step <= 100000; ++step) {
      if (meter.line({step, 0, step / 1e5, {}}, seconds * step / 1e5)) ++lines;
    }
    return lines;
  };
  EXPECT_EQ(lines_in(0.2), 0);
  EXPECT_EQ(lines_in(100), 10);
  EXPECT_NEAR(lines_in(36000), 600, 10);  // one a minute, and one at each tenth
}

TEST(Console, RoundsIntoTheNextUnit) {
  EXPECT_EQ(duration_text(0.214), "0.21 s");
  EXPECT_EQ(duration_text(59.7), "1 min 0 s");
  EXPECT_EQ(duration_text(3 * 86400 + 7200), "3 d 2 h");
  EXPECT_EQ(bytes_text(999.7e3), "1 MB");
  EXPECT_EQ(bytes_text(1.5e9), "1.5 GB");
}

}  // namespace
}  // namespace rarefy::cli
