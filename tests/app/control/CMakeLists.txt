rarefy_tests_on_ranks(control 3 "ControlOnRanks.*")
