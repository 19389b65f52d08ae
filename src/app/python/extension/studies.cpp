#include "app/python/extension/request.hpp"
#include "app/study/converge.hpp"
#include "app/study/parameter_tables.hpp"
#include "validation/compare/compare.hpp"

namespace rarefy::python {
namespace {

StudyOptions study_options(const Request& request, const Communicator& ranks, Relay& relay) {
  return {.folder = request.folder,
          .case_file = request.file.value_or(""),
          .resume = request.resume,
          .overwrite = request.overwrite,
          .ranks = ranks,
          .solve =
              [&relay](const Case& problem, RunOptions options) {
                relay.connect(options, problem.solve.steady);
                return run_case(problem, options);
              },
          .notice = [&relay](const std::string& line) { relay.notice(line); }};
}

nb::str sweep_as_json(const Request& request, nb::handle listener,
                      const std::vector<std::pair<std::string, std::vector<std::string>>>& varied,
                      bool together) {
  std::vector<Variation> variations;
  variations.reserve(varied.size());
  for (const auto& [key, values] : varied) variations.push_back({key, values});
  const auto read = [&](const std::vector<std::string>& further) { return request.read(further); };
  Relay relay;
  std::string json;
  relay.run(listener, request.shared, [&](const Communicator& ranks) {
    json = sweep_json(
        run_parameter_study(read, variations, together, study_options(request, ranks, relay)));
  });
  return text_of(json);
}

nb::tuple converge_as_texts(const Request& request, nb::handle listener) {
  Relay relay;
  Convergence found;
  relay.run(listener, request.shared, [&](const Communicator& ranks) {
    found = run_convergence(request.read(), study_options(request, ranks, relay));
  });
  return nb::make_tuple(text_of(convergence_json(found)), text_of(convergence_text(found)));
}

nb::tuple compare_as_texts(const std::filesystem::path& result,
                           const std::filesystem::path& reference, std::optional<double> tolerance,
                           const std::string& columns, const std::string& at,
                           const std::optional<std::filesystem::path>& report) {
  Comparison found;
  without_gil(false, [&](const Communicator&) {
    found = compare(result, reference,
                    {.tolerance = tolerance,
                     .columns = columns,
                     .report_folder = report.value_or(""),
                     .report = report.has_value(),
                     .at = at});
  });
  return nb::make_tuple(text_of(comparison_json(found)), text_of(comparison_text(found)));
}

}  // namespace

void bind_studies(nb::module_& module) {
  module.def("variation_values",
             [](const std::string& text) { return parse_variation(text).values; });
  module.def("sweep", sweep_as_json);
  module.def("converge", converge_as_texts);
  module.def("compare", compare_as_texts, nb::arg("result"), nb::arg("reference"),
             nb::arg("tolerance").none(), nb::arg("columns"), nb::arg("at"),
             nb::arg("report").none());
}

}  // namespace rarefy::python
