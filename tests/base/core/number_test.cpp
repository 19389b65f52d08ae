#include "base/core/number.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <charconv>
#include <cmath>
#include <limits>
#include <random>
#include <string>
#include <vector>

namespace rarefy {
namespace {

TEST(Number, ReadsTheLongestNumberAtTheStart) {
  struct Row {
    const char* text;
    double value;
    std::size_t length;
  };
  for (const Row& row : {Row{"1.5 mm", 1.5, 3}, Row{"-.5e+2K", -50, 6}, Row{"3.", 3, 2},
                         Row{"2eV", 2, 1}, Row{"2e-", 2, 1}, Row{"1,5", 1, 1}, Row{"0x10", 0, 1},
                         Row{"010", 10, 3}, Row{"0e99999999999999999999", 0, 22}, Row{"+1", 0, 0},
                         Row{" 1", 0, 0}, Row{"-.", 0, 0}, Row{"e5", 0, 0}, Row{"", 0, 0}}) {
    const LeadingNumber number = leading_number(row.text);
    EXPECT_EQ(number.value, row.value) << row.text;
    EXPECT_EQ(number.length, row.length) << row.text;
    EXPECT_FALSE(number.out_of_range) << row.text;
  }
}

TEST(Number, WholeTextMustBeANumberInRange) {
  for (const char* text : {"", "1 ", "1.2.3", "1e309", "-1e-400", "1e99999999999999999999"}) {
    EXPECT_FALSE(parse_number(text)) << text;
  }
  EXPECT_EQ(parse_number("5e-324"), std::numeric_limits<double>::denorm_min());
  EXPECT_EQ(parse_number("-Infinity"), -HUGE_VAL);
  EXPECT_TRUE(std::isnan(parse_number("-nan(ind)").value_or(0)));
  EXPECT_TRUE(std::signbit(parse_number("-0").value_or(1)));
}

TEST(Number, RoundsHalfwayCasesToEven) {
  EXPECT_EQ(parse_number("9007199254740993"), 9007199254740992.0);  // 2^53 + 1
  EXPECT_EQ(parse_number("9007199254740993." + std::string(800, '0') + "1"), 9007199254740994.0);
}

TEST(Number, ReadsBackEveryDoubleExactly) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> mantissa(-1, 1);
  std::uniform_int_distribution<int> exponent(-1070, 1023);
  for (int i = 0; i < 5000; ++i) {
    const double value = std::ldexp(mantissa(random), exponent(random));
    ASSERT_EQ(parse_number(fmt::format("{}", value)), value);
    ASSERT_EQ(parse_number(fmt::format("{:.20E}", value)), value);
  }
}

#ifdef __cpp_lib_to_chars
TEST(Number, AgreesWithTheStandardLibraryOnRandomText) {
  const std::vector<std::string> pieces = {"0", "1", "75", "9",   ".",   "e", "E", "-",
                                           "+", " ", "x",  "inf", "NaN", "(", ")", "inity"};
  std::mt19937 random(2);
  for (int i = 0; i < 20000; ++i) {
    std::string text;
    for (unsigned left = random() % 7; left > 0; --left) text += pieces[random() % pieces.size()];
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const LeadingNumber number = leading_number(text);
    ASSERT_EQ(number.length, static_cast<std::size_t>(end - text.data())) << text;
    if (std::fpclassify(number.value) == FP_SUBNORMAL) continue;  // libraries differ on these
    ASSERT_EQ(number.out_of_range, error == std::errc::result_out_of_range) << text;
    if (number.out_of_range) continue;
    ASSERT_TRUE(number.value == value || (std::isnan(number.value) && std::isnan(value))) << text;
  }
}
#endif

}  // namespace
}  // namespace rarefy
