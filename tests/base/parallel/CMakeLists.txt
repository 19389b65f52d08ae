rarefy_tests_on_ranks(parallel 3 "Communicator.*:Couriers.*:Exchanges.*:Sums.*:Runtime.*:Together.*")
