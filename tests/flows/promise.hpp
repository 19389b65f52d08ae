#pragma once

#include "flows/flows.hpp"

namespace rarefy::flows {

/// Its parameter is an accuracy.
class Promise : public testing::TestWithParam<std::string> {
 protected:
  [[nodiscard]] static double promise() { return GetParam() == "draft" ? 0.02 : 0.003; }

  /// A run that must claim to keep the promise, and warn of nothing.
  static RunResult kept(const std::string& text, const Keys& keys = {}) {
    RunResult result = solved(text, Keys{"accuracy=" + GetParam()} + keys);
    EXPECT_THAT(result.summary.warnings, testing::IsEmpty());
    EXPECT_THAT(result.summary.discretisation_error, testing::Optional(testing::Le(promise())));
    return result;
  }
};

}  // namespace rarefy::flows
