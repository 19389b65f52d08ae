#include "app/cli/dispatch.hpp"

int main(int argc, char** argv) { return rarefy::cli::dispatch(argc, argv); }
