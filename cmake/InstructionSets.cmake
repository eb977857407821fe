# The flags must match runs_here() in host/backend/cpu/instruction_set.cpp.
set(MCHMC_INSTRUCTION_SETS kBaseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND MCHMC_INSTRUCTION_SETS kAvx2 kAvx512)
endif()
set(MCHMC_FLAGS_kAvx2 -mavx2 -mfma)
set(MCHMC_FLAGS_kAvx512 ${MCHMC_FLAGS_kAvx2} -mavx512f -mavx512cd -mavx512dq -mavx512bw)

# Adds the sources to an interface target once for each instruction set, as the object libraries
# <target>_<set>. They are optimised in every configuration: a library function that was not
# inlined could be picked by the linker for code that must run on any CPU.
function(mchmc_add_simd_sources target)
  foreach(set IN LISTS MCHMC_INSTRUCTION_SETS)
    add_library(${target}_${set} OBJECT ${ARGN})
    target_link_libraries(${target}_${set} PRIVATE mchmc_headers xsimd)
    # xsimd has scalar helpers that are not inlined, so each set gets its own copy of the namespace.
    target_compile_definitions(${target}_${set} PRIVATE MCHMC_ISA=${set} xsimd=xsimd_${set})
    # GCC 12 takes the undefined vectors in its own AVX-512 intrinsics for uninitialised ones.
    target_compile_options(${target}_${set} PRIVATE ${MCHMC_FLAGS_${set}} -O2 -ffp-contract=fast
      $<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized -Wno-maybe-uninitialized>)
    # It interleaves independent chains of arithmetic, which gains some 5%.
    target_compile_options(${target}_${set} PRIVATE
      $<$<CXX_COMPILER_ID:GNU>:-fschedule-insns -fsched-pressure>)
    # These checks keep every inlined temporary in memory, and one file then compiles for minutes.
    if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
      target_compile_options(${target}_${set} PRIVATE -fno-sanitize-address-use-after-scope
        -fno-sanitize=null,alignment,object-size,vptr,pointer-overflow,nonnull-attribute)
    endif()
    target_sources(${target} INTERFACE $<TARGET_OBJECTS:${target}_${set}>)
  endforeach()
endfunction()
