rarefy_module(run USES rarefy_case rarefy_parallel rarefy_result
              PRIVATE rarefy_checkpoint rarefy_output rarefy_plan rarefy_report rarefy_solver
              TEST_USES rarefy_checkpoint)
