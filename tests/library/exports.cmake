# Fails if the library exports anything but the public interface.

execute_process(COMMAND ${NM} --dynamic --demangle --defined-only ${LIBRARY}
                OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
string(REGEX REPLACE "[][]" "_" symbols "${symbols}")  # Brackets would join the items of a list.
string(REGEX MATCHALL "[^\n]+" symbols "${symbols}")
if(NOT symbols MATCHES "mchmc::sample\\(" OR NOT symbols MATCHES "typeinfo for mchmc::InputError")
  message(FATAL_ERROR "the public interface is not exported")
endif()

set(before_name "^[0-9a-f]+ . ([a-z ]+ for )?")
set(private ${symbols})
list(FILTER private INCLUDE REGEX "${before_name}mchmc::detail::")
list(FILTER symbols EXCLUDE REGEX "${before_name}mchmc::")
if(private OR symbols)
  list(JOIN private "\n" private)
  list(JOIN symbols "\n" symbols)
  message(FATAL_ERROR "exported, and not public:\n${private}\n${symbols}")
endif()
