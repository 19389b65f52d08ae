#include "app/cli/study_arguments.hpp"

#include "app/cli/console.hpp"
#include "app/cli/run_watched.hpp"

namespace rarefy::cli {

std::vector<Argument> StudyArguments::arguments(const std::string& command,
                                                const std::vector<Argument>& own) {
  std::vector<Argument> all{
      problem.path_argument(),
      {"-o,--output", &output, "DIR",
       "The folder for the results (default: results/NAME-" + command + ")"},
      problem.set_option(),
      {"--json", &json, "", "Print JSON in place of the table"},
      {"--resume", &resume, "", "Continue each run from its checkpoint, if it has one"},
      {"--overwrite", &overwrite, "", "Replace the results of another case in DIR"},
      {"-q,--quiet", &quiet, "", "Print no progress; results and warnings remain"}};
  all.insert(all.begin() + 1, own.begin(), own.end());
  return all;
}

StudyOptions StudyArguments::options(const std::string& command) const {
  StudyOptions study{.folder = problem.folder_or_default(output, "-" + command),
                     .case_file = problem.file(),
                     .resume = resume,
                     .overwrite = overwrite,
                     .ranks = Communicator::world()};
  study.solve = [silent = quiet](const Case& one, const RunOptions& run) {
    return run_watched(one, run, silent);
  };
  if (!quiet) study.notice = print_note;
  return study;
}

}  // namespace rarefy::cli
