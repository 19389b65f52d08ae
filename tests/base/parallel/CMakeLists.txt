rarefy_tests_on_ranks(parallel 3 "Communicator.*:Runtime.*:Together.*")
