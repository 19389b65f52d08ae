rarefy_tests_on_ranks(partition 3 "Partitions.*")
