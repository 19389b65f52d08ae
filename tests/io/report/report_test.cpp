#include "io/report/report.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "io/output/atomic_file.hpp"
#include "io/output/scratch_folder.hpp"
#include "io/report/axis.hpp"
#include "io/report/markup.hpp"
#include "io/report/plot.hpp"
#include "io/report/streamlines.hpp"

namespace rarefy {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::UnorderedElementsAre;

std::vector<std::string> tick_labels(const Scale& scale) {
  std::vector<std::string> labels;
  for (const Tick& tick : scale.ticks()) {
    if (!tick.label.empty()) labels.push_back(tick.label);
  }
  return labels;
}

TEST(Markup, AnyBytesBecomeText) {
  EXPECT_EQ(escape_markup("<a href='x'>\"µ\" & </a>"),
            "&lt;a href=&#39;x&#39;&gt;&quot;µ&quot; &amp; &lt;/a&gt;");
  EXPECT_EQ(escape_markup("a\x01\xC0\xBC\xE2\x82"), "a\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD");
  EXPECT_EQ(readable_number(-1.6821e21, 3), "−1.68 × 10²¹");
}

TEST(Axis, TicksAreRoundAndThePowerGoesToTheUnit) {
  const Scale length({"x", "m"}, {0, 1e-3}, 0, 7);
  EXPECT_EQ(length.title(), "x (mm)");
  EXPECT_THAT(tick_labels(length), ElementsAre("0.0", "0.2", "0.4", "0.6", "0.8", "1.0"));
  const Scale density({"n", "m⁻³"}, {1.67e21, 1.695e21}, 0, 3);
  EXPECT_EQ(density.title(), "n (10²¹ m⁻³)");
  EXPECT_THAT(tick_labels(density), ElementsAre("1.67", "1.68", "1.69"));
  EXPECT_THAT(tick_labels(Scale({"T", "K"}, {273, 273.001}, 0, 2)),
              ElementsAre("273.0000", "273.0005", "273.0010"));
  const Scale error({"error", "", true}, {1e-8, 1}, 0, 4);
  EXPECT_THAT(tick_labels(error), ElementsAre("10⁻⁸", "10⁻⁶", "10⁻⁴", "10⁻²", "10⁰"));
  EXPECT_DOUBLE_EQ(error.fraction(1e-6), 0.25);
}

TEST(LinePlot, AwkwardDataGiveFiniteCoordinates) {
  const double gap = std::nan("");
  const std::vector<std::vector<double>> samples = {
      {}, {0}, {5, 5, 5}, {gap, gap}, {1, gap, -1}, {1e308, -1e308}, {1e-320, 0}};
  for (const auto& values : samples) {
    for (const bool logarithmic : {false, true}) {
      const PlotAxis axis{"a", "m", logarithmic};
      const std::string svg =
          to_svg(LinePlot{axis, axis, {{"s", values, values, values, Stroke::line_and_markers}}});
      EXPECT_THAT(
          svg, testing::AllOf(Not(HasSubstr("nan")), Not(HasSubstr("inf")), HasSubstr("</svg>")));
    }
  }
}

TEST(Streamlines, FollowAVortexAndStopAtASolid) {
  ColourMap map;
  for (int i = 0; i <= 20; ++i) map.edges[0].push_back(i);
  map.edges[1] = map.edges[0];
  for (int j = 0; j < 20; ++j) {
    for (int i = 0; i < 20; ++i) {
      map.values.push_back(i >= 16 ? std::nan("") : 1);
      map.flow[0].push_back(9.5 - j);
      map.flow[1].push_back(i - 9.5);
    }
  }
  const auto lines = trace_streamlines(map, 200, 200);
  ASSERT_GE(lines.size(), 4U);
  for (const Streamline& line : lines) {
    const double x = line[0][0] - 100;
    const double y = line[0][1] - 100;
    EXPECT_GT(x * (line[1][1] - line[0][1]) - y * (line[1][0] - line[0][0]), 0);  // anticlockwise
    for (const auto& point : line) {
      // Within half a cell of a boundary the flow is not interpolated.
      ASSERT_NEAR(std::hypot(point[0] - 100, point[1] - 100), std::hypot(x, y), 1);
      ASSERT_LE(point[0], 160);
    }
  }
}

class ReportFolder : public testing::Test {
 protected:
  std::vector<std::filesystem::path> write_run(std::size_t dimensions, const History& history) {
    Fields fields{0, std::vector<std::vector<double>>(dimensions, {0, 1, 3}), {}};
    for (int i = 0; i < 1 << dimensions; ++i)
      fields.cells.push_back({false, 1e21, {0, 1.0 + i, 0}, 300, 4});
    Summary summary;
    summary.mass = 2e-4;
    summary.failure = hostile_;
    summary.warnings = {hostile_};
    summary.boundaries = {{hostile_, 2, {.heat_flux = 12.5}, {}}};
    return write_run_report(folder_.path(), {hostile_, hostile_}, fields, summary, history);
  }

  std::string text(const std::filesystem::path& file) {
    return read_whole_file(folder_.path() / file);
  }

  const std::string hostile_ = "<script>alert(1)</script>";
  ScratchFolder folder_;
};

TEST_F(ReportFolder, ARunPlotsWhatIsNotZeroAndReturnsItsFiles) {
  EXPECT_THAT(
      write_run(1, {{"iteration", "error", "mass", "mass_flux"},
                    {{1, 0.1, 2, 1e-17}, {2, 1e-3, 2, -3e-17}}}),
      UnorderedElementsAre("report.html", "plots/number_density.svg", "plots/velocity_y.svg",
                           "plots/temperature.svg", "plots/pressure.svg", "plots/directions.svg",
                           "plots/modes.svg", "plots/history_error.svg"));
  EXPECT_THAT(text("report.html"), HasSubstr(text("plots/temperature.svg")));
  EXPECT_THAT(text("report.html"), HasSubstr("<td>12.5</td>"));
}

TEST_F(ReportFolder, UsersTextStaysTextInEveryDimension) {
  const History history{{"time", hostile_ + ".heat_flux", "../" + hostile_},
                        {{0, 1, 2}, {1, 2, 3}}};
  for (std::size_t dimensions = 0; dimensions <= 3; ++dimensions) {
    for (const auto& file : write_run(dimensions, history)) {
      EXPECT_THAT(text(file), Not(HasSubstr("<script"))) << file;
      EXPECT_THAT(file.string(), testing::MatchesRegex("report.html|plots/[a-z_0-9]+.svg"));
    }
    EXPECT_THAT(text("report.html"), HasSubstr("<h1>&lt;script&gt;alert(1)&lt;/script&gt;</h1>"));
  }
}

TEST_F(ReportFolder, ASweepHasACurveForEachValueOfItsOtherKey) {
  const SweepTable table{{"collision.operator", "knudsen", "x_min.heat_flux", "mass"},
                         {{"bgk", "0.01", "1", "2"},
                          {"bgk", "10", "3", "2"},
                          {"bgk", "1", "", ""},
                          {hostile_, "1", "2", "2"}},
                         2,
                         {}};
  EXPECT_THAT(write_sweep_report(folder_.path(), {"sweep", ""}, table),
              UnorderedElementsAre("report.html", "plots/x_min_heat_flux.svg"));
  const std::string svg = text("plots/x_min_heat_flux.svg");
  EXPECT_THAT(svg, HasSubstr(">operator = bgk<"));
  EXPECT_THAT(svg, HasSubstr(">operator = &lt;script&gt;"));
  EXPECT_THAT(svg, HasSubstr(">0.1<"));  // a logarithmic axis
}

TEST_F(ReportFolder, ASweepInOneUnitHasAnAxisOfNumbersAndItsPhasesDoNotJump) {
  SweepTable table{{"solve.frequency", "lid.force_y_phase"},
                   {{"1 MHz", "150"}, {"2.5 MHz", "175"}, {"1000 MHz", "-110"}},
                   1,
                   {}};
  const auto plot = [&] {
    write_sweep_report(folder_.path(), {"sweep", ""}, table);
    return text("plots/lid_force_y_phase.svg");
  };
  const std::string svg = plot();
  EXPECT_THAT(svg, testing::AllOf(HasSubstr("(MHz)"), HasSubstr(">10<"), HasSubstr(">240<")));
  EXPECT_THAT(svg, testing::Not(HasSubstr("2.5 MHz")));
  table.rows.back()[0] = "1 GHz";
  EXPECT_THAT(plot(), HasSubstr("2.5 MHz"));
}

}  // namespace
}  // namespace rarefy
