# cmake -DROOT=... -DHEADERS=a,b -DNAME=... -DOUTPUT=... [-DFOR_NVRTC=ON] -P EmbedHeaders.cmake
# Writes a source that holds the headers as one text of this name, with each header of the project
# that they include in place, and a depfile beside it. NVRTC has no other headers to include.

cmake_policy(VERSION 3.25)

function(append_header header)
  get_property(seen GLOBAL PROPERTY seen)
  if("${ROOT}/${header}" IN_LIST seen)
    return()
  endif()
  set_property(GLOBAL APPEND PROPERTY seen "${ROOT}/${header}")
  file(READ "${ROOT}/${header}" text)
  string(REGEX MATCHALL "#include \"[^\"]+\"" includes "${text}")
  foreach(line IN LISTS includes)
    string(REGEX REPLACE "#include \"(.*)\"" "\\1" included "${line}")
    append_header("${included}")
  endforeach()
  string(REGEX REPLACE "#include \"[^\"]+\"|#pragma once" "" text "${text}")
  if(FOR_NVRTC)
    string(REGEX REPLACE "\n#include <[^>]+>" "" text "${text}")
  endif()
  file(APPEND "${OUTPUT}" "${text}")
endfunction()

file(WRITE "${OUTPUT}" "namespace mchmc::detail {\nextern const char ${NAME}[] = R\"prelude(")
string(REPLACE "," ";" headers "${HEADERS}")
foreach(header IN LISTS headers)
  append_header("${header}")
endforeach()
file(APPEND "${OUTPUT}" ")prelude\";\n}\n")

get_property(seen GLOBAL PROPERTY seen)
set(rule "${OUTPUT}:" ${seen})
list(TRANSFORM rule REPLACE " " "\\\\ ")
list(JOIN rule " " rule)
file(WRITE "${OUTPUT}.d" "${rule}\n")
