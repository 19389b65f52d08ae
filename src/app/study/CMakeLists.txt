rarefy_module(study USES rarefy_report rarefy_run
              PRIVATE rarefy_compare rarefy_fft rarefy_output rarefy_planner
              TEST_USES rarefy_output rarefy_planner rarefy_verify)
