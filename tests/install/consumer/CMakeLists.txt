# A user's project. It fetches rarefy if RAREFY_URL is set, and otherwise finds an installed one.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(RAREFY_URL)
  include(FetchContent)
  FetchContent_Declare(rarefy GIT_REPOSITORY ${RAREFY_URL} GIT_TAG ${RAREFY_COMMIT})
  FetchContent_MakeAvailable(rarefy)
else()
  find_package(rarefy 0.1 REQUIRED)
endif()

foreach(program main catcher every_function)
  add_executable(${program} ${program}.cpp)
  target_link_libraries(${program} PRIVATE rarefy::rarefy)
endforeach()
