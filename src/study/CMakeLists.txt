rarefy_module(study USES rarefy_report rarefy_run
              PRIVATE rarefy_compare rarefy_fft rarefy_mesh rarefy_output rarefy_plan
              TEST_USES rarefy_output rarefy_plan rarefy_verify)
