rarefy_tests(flows USES rarefy_run rarefy_compare rarefy_planner)
