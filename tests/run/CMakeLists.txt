rarefy_tests_on_ranks(run 3 "RunOnRanks.*")
