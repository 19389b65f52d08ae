# cmake -DCASES=FOLDER -DOUTPUT=FILE -P embed_cases.cmake
# Writes the source that defines shipped_files(), with each file of each case as a string.

file(GLOB files LIST_DIRECTORIES false RELATIVE "${CASES}" "${CASES}/*/*")
set(entries "")
foreach(file ${files})
  cmake_path(GET file PARENT_PATH folder)
  cmake_path(GET file FILENAME name)
  if(EXISTS "${CASES}/${folder}/case.yaml")
    file(SIZE "${CASES}/${file}" size)
    file(READ "${CASES}/${file}" bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND entries "      {\"${folder}\", \"${name}\", {\"${bytes}\", ${size}}},\n")
  endif()
endforeach()

file(WRITE "${OUTPUT}" "#include \"app/cli/shipped_files.hpp\"

std::vector<rarefy::cli::ShippedFile> rarefy::cli::shipped_files() {
  return {
${entries}  };
}
")
