rarefy_tests_on_ranks(checkpoint 3 "CheckpointOnRanks.*")
