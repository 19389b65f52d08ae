# cmake -DSOURCE=FOLDER -DMODULES=FILE -DSTAMP=FILE -P check_includes.cmake
# Fails if a file of src includes a folder that its module does not depend on.

cmake_minimum_required(VERSION 3.22)
include(${MODULES})
foreach(folder ${folders})
  file(GLOB_RECURSE files RELATIVE ${SOURCE} ${SOURCE}/${folder}/*.?pp)
  foreach(file ${files})
    file(STRINGS ${SOURCE}/${file} lines REGEX "^#include \"[a-z]+/[a-z_]+/")
    foreach(line ${lines})
      string(REGEX MATCH "[a-z]+/[a-z_]+" included ${line})
      if(NOT included IN_LIST reach_${folder})
        message(SEND_ERROR "src/${file} includes ${included}, which src/${folder}/CMakeLists.txt "
                           "does not depend on")
      endif()
    endforeach()
  endforeach()
endforeach()
file(TOUCH ${STAMP})
