rarefy_module(duct USES rarefy_common Eigen3::Eigen PRIVATE rarefy_response TEST_USES rarefy_planner)
