# The direction of dependencies. docs/architecture.md gives the reasons.

# A module may depend on those of its own wing, and of the wings before it.
set(RAREFY_WINGS base io physics space setup solvers validation app)

# Sets `result` to the folders of src that a target depends on, directly or not.
function(rarefy_folders_needed target result)
  get_property(direct GLOBAL PROPERTY RAREFY_NEEDS_${target})
  rarefy_needs("${direct}" needs)
  set(folders "")
  foreach(need ${needs})
    get_property(folder GLOBAL PROPERTY RAREFY_FOLDER_${need})
    list(APPEND folders ${folder})
  endforeach()
  set(${result} ${folders} PARENT_SCOPE)
endfunction()

function(rarefy_wing_of folder result)
  cmake_path(GET folder PARENT_PATH wing)
  list(FIND RAREFY_WINGS ${wing} place)
  set(${result} ${place} PARENT_SCOPE)
endfunction()

# Once every module is known: checks what they declare now, and what they include in each build.
function(rarefy_check_layers)
  get_property(modules GLOBAL PROPERTY RAREFY_MODULES)
  set(table "")
  foreach(module ${modules})
    get_property(folder GLOBAL PROPERTY RAREFY_FOLDER_${module})
    rarefy_folders_needed(${module} reach)
    rarefy_wing_of(${folder} wing)
    foreach(other ${reach})
      rarefy_wing_of(${other} other_wing)
      if(other STREQUAL folder OR other_wing GREATER wing
         OR (folder MATCHES "^solvers/" AND other STREQUAL "setup/case"))
        message(FATAL_ERROR "src/${folder} must not depend on src/${other}")
      endif()
    endforeach()
    string(APPEND table "list(APPEND folders ${folder})\nset(reach_${folder} ${folder} ${reach})\n")
  endforeach()

  set(list ${PROJECT_BINARY_DIR}/modules.cmake)
  set(stamp ${PROJECT_BINARY_DIR}/includes.checked)
  set(script ${PROJECT_SOURCE_DIR}/tools/cmake/check_includes.cmake)
  file(CONFIGURE OUTPUT ${list} CONTENT "${table}")
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*.?pp)
  add_custom_command(OUTPUT ${stamp}
                     COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}/src -DMODULES=${list}
                             -DSTAMP=${stamp} -P ${script}
                     DEPENDS ${files} ${list} ${script} COMMENT "Checking the includes" VERBATIM)
  add_custom_target(rarefy_includes DEPENDS ${stamp})
  add_dependencies(rarefy rarefy_includes)
endfunction()
