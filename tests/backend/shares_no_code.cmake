# Fails if code built for one instruction set defines a function that the linker could pick for
# another: a weak one whose name does not carry the set's.

execute_process(COMMAND ${NM} --demangle --defined-only ${OBJECTS}
                OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL " W [^\n]*" functions "${symbols}")
if(NOT functions MATCHES "${SET}")
  message(FATAL_ERROR "found none of the functions of ${SET}")
endif()
list(FILTER functions EXCLUDE REGEX "${SET}")
if(functions)
  list(JOIN functions "\n" functions)
  message(FATAL_ERROR "shared with other instruction sets:\n${functions}")
endif()
