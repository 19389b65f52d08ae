rarefy_tests_on_ranks(march 3 "TransportOnRanks.*")
