# Most of the time that a small source takes to compile goes into the libraries' headers. So the
# sources of a few folders are compiled, and linted, as one unit. Their private names must differ.

# Adds the sources that match the patterns to the target, as the unit of this name.
function(mchmc_add_unit target unit)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  target_sources(${target} PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MCHMC_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()
