rarefy_module(run USES rarefy_case rarefy_parallel rarefy_result
              PRIVATE rarefy_checkpoint rarefy_output rarefy_report
                      $<TARGET_NAME_IF_EXISTS:rarefy_plan> $<TARGET_NAME_IF_EXISTS:rarefy_solver>
              TEST_USES rarefy_checkpoint)
