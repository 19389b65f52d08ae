find_package(nlohmann_json 3 REQUIRED)
find_package(VTK 9 REQUIRED COMPONENTS CommonCore CommonDataModel CommonExecutionModel CommonMisc
                                       IOXML IOXMLParser IOLegacy)
rarefy_module(output USES rarefy_result PRIVATE nlohmann_json::nlohmann_json ${VTK_LIBRARIES}
              TEST_USES ${VTK_LIBRARIES})
target_compile_definitions(rarefy_output PRIVATE RAREFY_SUMMARY_VERSION="${PROJECT_VERSION}")
