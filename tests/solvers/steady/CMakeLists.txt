rarefy_tests_on_ranks(steady 3 "SharedCollisions.*")
