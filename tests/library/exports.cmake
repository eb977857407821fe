# Fails unless LIBRARY exports the public interface and nothing else. UNHIDDEN is the same library
# with all its symbols.

cmake_minimum_required(VERSION 3.25)

# Each item is a symbol's type and then its name, such as "T mchmc::version()".
function(list_symbols library result)
  execute_process(COMMAND ${NM} --dynamic --demangle --defined-only ${library}
                  OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX REPLACE "[][]" "_" text "${text}")  # Brackets would join the items of a list.
  string(REGEX MATCHALL "[^\n]+" symbols "${text}")
  list(TRANSFORM symbols REPLACE "^[0-9a-f]+ (.*)" "\\1")
  set(${result} ${symbols} PARENT_SCOPE)
endfunction()

function(require_none symbols fault)
  if(symbols)
    list(JOIN symbols "\n" lines)
    message(FATAL_ERROR "${fault}:\n${lines}")
  endif()
endfunction()

list_symbols(${LIBRARY} exported)
set(in_mchmc "^. ([a-z ]+ for )?mchmc::")

set(foreign ${exported})
list(FILTER foreign EXCLUDE REGEX "${in_mchmc}")
require_none("${foreign}" "exported, and not ours")

set(private ${exported})
list(FILTER private INCLUDE REGEX "${in_mchmc}detail::")
require_none("${private}" "exported, and private")

list_symbols(${UNHIDDEN} public)
list(FILTER public INCLUDE REGEX "^(T |. typeinfo for )mchmc::")
list(FILTER public EXCLUDE REGEX "${in_mchmc}detail::")
# The type of a private function is no public class, though its name may begin with one.
list(FILTER public EXCLUDE REGEX "^. typeinfo for .*[(].*mchmc::detail::")
if(NOT public MATCHES "mchmc::sample")
  message(FATAL_ERROR "found no public function to look for")
endif()
list(REMOVE_ITEM public ${exported})
require_none("${public}" "public, and not exported")
