// Modules that are loaded at run time. It needs two devices.
#include <cuda.h>

#include <array>
#include <cstring>
#include <string>
#include <thread>

#include "check.cuh"

template <class Function>
Function* entryPoint(const char* name) {
  void* pointer = nullptr;
  cudaDriverEntryPointQueryResult status;
  CHECK_CUDA(cudaGetDriverEntryPointByVersion(name, &pointer, 12000, cudaEnableDefault, &status));
  CHECK(status == (pointer ? cudaDriverEntryPointSuccess : cudaDriverEntryPointSymbolNotFound));
  return reinterpret_cast<Function*>(pointer);
}

#define DRIVER(name) entryPoint<decltype(name)>(#name)

/// A kernel that stores `value` for each of at most 64 threads.
std::string fillingPtx(const std::string& value, const std::string& target = "sm_80") {
  return "// A comment.\n.version 8.0\n.target " + target + R"(
.address_size 64
.visible .entry fill(.param .u64 cells) .maxntid 64, 1, 1
{
  .reg .b32 %r<1>;
  .reg .b64 %rd<1>;
  ld.param.u64 %rd0, [cells];
  mov.u32 %r0, %tid.x;
  mad.wide.u32 %rd0, %r0, 4, %rd0;
  st.global.u32 [%rd0], )" + value + ";\n}";
}

struct Load {
  explicit Load(const std::string& image, std::size_t log_size = 200) {
    std::vector<char> buffer(log_size, '?');
    std::array options = {CU_JIT_ERROR_LOG_BUFFER, CU_JIT_ERROR_LOG_BUFFER_SIZE_BYTES};
    std::array<void*, 2> values = {buffer.data(), reinterpret_cast<void*>(log_size)};
    result = DRIVER(cuModuleLoadDataEx)(&module, image.c_str(), 2, options.data(), values.data());
    log.assign(buffer.data(), strnlen(buffer.data(), log_size));
    CHECK(log.size() < log_size && reinterpret_cast<std::size_t>(values[1]) == log.size());
  }

  CUfunction fill() const {
    CUfunction function = nullptr;
    CHECK(DRIVER(cuModuleGetFunction)(&function, module, "fill") == CUDA_SUCCESS);
    return function;
  }

  CUresult result;
  CUmodule module = nullptr;
  std::string log;
};

CUresult launch(CUfunction function, int* cells, unsigned threads = 64, unsigned shared = 0) {
  void* arguments[] = {&cells};
  return DRIVER(cuLaunchKernel)(function, 1, 1, 1, threads, 1, 1, shared, nullptr, arguments,
                                nullptr);
}

void testModulesThatShareAName(int* cells) {
  const Load seven(fillingPtx("7")), index(fillingPtx("%r0", "sm_75"));
  CHECK(seven.result == CUDA_SUCCESS && seven.log.empty());
  CUfunction function = seven.fill();
  CHECK(launch(function, cells) == CUDA_SUCCESS && download(cells, 64)[63] == 7);
  CHECK(DRIVER(cuModuleUnload)(seven.module) == CUDA_SUCCESS);
  CHECK(launch(function, cells) == CUDA_ERROR_INVALID_HANDLE);
  CHECK(DRIVER(cuModuleUnload)(seven.module) == CUDA_ERROR_INVALID_HANDLE);
  CHECK(launch(index.fill(), cells) == CUDA_SUCCESS && download(cells, 64)[63] == 63);
  CHECK(DRIVER(cuModuleGetFunction)(&function, index.module, "other") == CUDA_ERROR_NOT_FOUND);
}

void testBadImages() {
  const std::string whole = fillingPtx("7");
  for (std::size_t length = whole.find(".visible") + 1; length < whole.size(); ++length) {
    const Load cut(whole.substr(0, length));
    CHECK(cut.result == CUDA_ERROR_INVALID_PTX && !cut.log.empty());
  }
  for (const std::string& text : {std::string(), std::string("some words"), whole + " more",
                                  fillingPtx("%r9"), fillingPtx("7; leap"), fillingPtx("7", "sm_90")}) {
    const Load load(text);
    CHECK(load.result == CUDA_ERROR_INVALID_PTX && !load.log.empty());
  }
  CHECK(Load("some words", 6).log == "fatal");
  CHECK(Load("\177ELF\2\1\1").result == CUDA_ERROR_NO_BINARY_FOR_GPU);
}

void testLimits(int* cells) {
  const CUfunction function = Load(fillingPtx("7")).fill();
  const auto set = DRIVER(cuFuncSetAttribute);
  constexpr auto kShared = CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES;
  constexpr int kDefault = 48 << 10, kMost = 163 << 10;
  CHECK(launch(function, cells, 65) == CUDA_ERROR_INVALID_VALUE);
  CHECK(launch(function, cells, 0) == CUDA_ERROR_INVALID_VALUE);
  CHECK(launch(function, cells, 64, kDefault) == CUDA_SUCCESS);
  CHECK(launch(function, cells, 64, kDefault + 1) == CUDA_ERROR_INVALID_VALUE);
  CHECK(set(function, kShared, kMost + 1) == CUDA_ERROR_INVALID_VALUE);
  CHECK(set(function, kShared, kMost) == CUDA_SUCCESS);
  CHECK(launch(function, cells, 64, kMost) == CUDA_SUCCESS);
  CHECK(set(function, CU_FUNC_ATTRIBUTE_PREFERRED_SHARED_MEMORY_CARVEOUT, 100) == CUDA_SUCCESS);
}

void testContexts(int* cells) {
  const CUfunction function = Load(fillingPtx("7")).fill();
  std::thread([&] {
    CHECK(launch(function, cells) == CUDA_ERROR_INVALID_CONTEXT);
    CHECK_CUDA(cudaSetDevice(1));
    CHECK(launch(function, cells) == CUDA_ERROR_INVALID_HANDLE);
    CHECK(launch(Load(fillingPtx("7")).fill(), allocate<int>(64)) == CUDA_SUCCESS);
    CHECK_CUDA(cudaSetDevice(0));
    CHECK(launch(function, cells) == CUDA_SUCCESS);
  }).join();
}

void testErrorStrings() {
  const char* text = nullptr;
  CHECK(DRIVER(cuGetErrorString)(CUDA_ERROR_INVALID_PTX, &text) == CUDA_SUCCESS);
  CHECK(std::string(text) == "a PTX JIT compilation failed");
  CHECK(DRIVER(cuGetErrorString)(CUresult(77), &text) == CUDA_ERROR_INVALID_VALUE && !text);
}

void testNvrtcNewerThanTheDriver() {
  CHECK(Load(fillingPtx("7")).result == CUDA_ERROR_UNSUPPORTED_PTX_VERSION);
  CHECK_THREADS(t, t);
}

int main() {
  int* cells = allocate<int>(64);
  if (std::getenv("CUDA_EMULATOR_NEW_NVRTC")) {
    testNvrtcNewerThanTheDriver();
    return 0;
  }
  CHECK(entryPoint<void()>("cuNothing") == nullptr);
  testModulesThatShareAName(cells);
  testBadImages();
  testLimits(cells);
  testContexts(cells);
  testErrorStrings();
  CHECK_CUDA(cudaGetLastError());  // The driver's errors are not the runtime's.
}
