// Pairs of kernels, of which one is sound and one races. CMakeLists.txt holds the reports.
#include <functional>
#include <map>
#include <string>

#include "check.cuh"

constexpr unsigned kWholeWarp = 0xffffffff;

/// Volatile, so that the compiler keeps every access.
__shared__ volatile int slots[64];

/// Passing a slot here reads it.
__device__ void look(int) {}

__global__ void exchangeBetweenWarps(bool sound) {
  slots[threadIdx.x] = 1;
  sound ? __syncthreads() : __syncwarp();
  look(slots[threadIdx.x ^ 32]);
}

__global__ void exchangeInGlobalMemory(bool sound, int* cells) {
  cells[threadIdx.x] = 1;
  if (sound) __syncwarp();
  slots[threadIdx.x] = cells[threadIdx.x ^ 1];
}

__global__ void trustAShuffleOrVote(bool sound, bool vote) {
  slots[threadIdx.x] = 1;
  const int agreed = vote ? __any_sync(kWholeWarp, 1) : __shfl_sync(kWholeWarp, 1, 0);
  if (sound) __syncwarp();
  look(slots[threadIdx.x ^ agreed]);
}

__global__ void readBeyondTheMask(bool sound) {
  slots[threadIdx.x] = 1;
  __syncwarp(0xfu << (threadIdx.x & 28));
  look(slots[threadIdx.x ^ (sound ? 3 : 4)]);
}

/// Lane 2 hears of lane 0's write through lane 1, if that meets them in the right order.
__global__ void relay(bool sound) {
  const unsigned self = 1u << threadIdx.x;
  const unsigned first = sound ? 0b011 : 0b110, second = sound ? 0b110 : 0b011;
  if (threadIdx.x == 0) slots[0] = 1;
  if (first & self) __syncwarp(first);
  if (second & self) __syncwarp(second);
  if (threadIdx.x == 2) look(slots[0]);
}

/// A broadcast needs a second barrier before its slot is used again.
__global__ void reuseASlot(bool sound) {
  for (int round = 0; round < 3; ++round) {
    if (threadIdx.x == round) slots[0] = round;
    __syncwarp();
    look(slots[0]);
    if (sound || round == 0) __syncwarp();
  }
}

/// The reader that misses the barrier is neither the first nor the last.
__global__ void hideALane(bool sound) {
  const unsigned members = sound ? kWholeWarp : ~(1u << 9);
  look(slots[0]);
  if (members >> threadIdx.x & 1) __syncwarp(members);
  if (threadIdx.x == 0) slots[0] = 1;
}

__global__ void hideAWarp(bool sound) {
  look(slots[0]);
  sound ? __syncthreads() : __syncwarp();
  if (threadIdx.x == 63) slots[0] = 1;
}

__global__ void writeBytes(bool sound, char* bytes) {
  bytes[sound ? threadIdx.x : threadIdx.x / 2] = 1;
}

/// Thread 1 reads the byte after thread 0's vector, or its last.
__global__ void mixWidths(bool sound, int4* vectors) {
  if (threadIdx.x == 0) vectors[0] = {1, 2, 3, 4};
  if (threadIdx.x == 1) slots[0] = reinterpret_cast<char*>(vectors)[sound ? 16 : 15];
}

__global__ void clearThenCount(bool sound) {
  if (threadIdx.x == 0) slots[0] = 0;
  if (sound) __syncthreads();
  atomicAdd(const_cast<int*>(slots), 1);
}

/// Only the part of a vector load that is used counts as read.
template <int kUsed>
__global__ void loadMoreThanIsUsed(int* cells) {
  int parts[2];
  if (threadIdx.x == 0) cells[1] = 1;
  asm volatile("ld.v2.s32 {%0, %1}, [%2];" : "=r"(parts[0]), "=r"(parts[1]) : "l"(cells));
  slots[threadIdx.x] = parts[kUsed];
}

__global__ void writeFromBlocks(bool sound, int* cells) {
  slots[0] = 1;  // Each block has its own.
  __syncthreads();
  cells[sound ? blockIdx.x : 0] = 1;
}

__global__ void readFromBlocks(bool sound, int* cells) {
  slots[threadIdx.x] = cells[0];
  __syncthreads();
  if (blockIdx.x == 1 && threadIdx.x == 0) cells[sound ? 1 : 0] = 1;
}

/// The block that finishes last reads what the other wrote.
template <bool kFenced>
__global__ void handOver(int* cells) {
  cells[1 + blockIdx.x] = 1;
  if (kFenced) __threadfence();
  if (atomicAdd(cells, 1) == 1) slots[0] = cells[2 - blockIdx.x];
}

int main(int argc, char** argv) {
  CHECK(argc == 2);
  int* cells = allocate<int>(64);
  const std::map<std::string, std::function<void(bool)>> kernels = {
      {"warps", [&](bool sound) { exchangeBetweenWarps<<<2, 64>>>(sound); }},
      {"global", [&](bool sound) { exchangeInGlobalMemory<<<1, 64>>>(sound, cells); }},
      {"shuffle", [&](bool sound) { trustAShuffleOrVote<<<1, 32>>>(sound, false); }},
      {"vote", [&](bool sound) { trustAShuffleOrVote<<<1, 32>>>(sound, true); }},
      {"mask", [&](bool sound) { readBeyondTheMask<<<1, 64>>>(sound); }},
      {"relay", [&](bool sound) { relay<<<1, 3>>>(sound); }},
      {"reuse", [&](bool sound) { reuseASlot<<<1, 32>>>(sound); }},
      {"hidden_lane", [&](bool sound) { hideALane<<<1, 32>>>(sound); }},
      {"hidden_warp", [&](bool sound) { hideAWarp<<<1, 64>>>(sound); }},
      {"bytes", [&](bool sound) { writeBytes<<<1, 64>>>(sound, reinterpret_cast<char*>(cells)); }},
      {"widths", [&](bool sound) { mixWidths<<<1, 2>>>(sound, reinterpret_cast<int4*>(cells)); }},
      {"unused_part",
       [&](bool sound) { (sound ? loadMoreThanIsUsed<0> : loadMoreThanIsUsed<1>)<<<1, 2>>>(cells); }},
      {"atomics", [&](bool sound) { clearThenCount<<<1, 64>>>(sound); }},
      {"blocks", [&](bool sound) { writeFromBlocks<<<2, 1>>>(sound, cells); }},
      {"block_reads", [&](bool sound) { readFromBlocks<<<2, 64>>>(sound, cells); }},
      {"fence", [&](bool sound) { (sound ? handOver<true> : handOver<false>)<<<2, 1>>>(cells); }},
  };
  for (const bool sound : {true, false}) {
    CHECK_CUDA(cudaMemset(cells, 0, 64 * sizeof(int)));
    kernels.at(argv[1])(sound);
    CHECK_CUDA(cudaGetLastError());
    std::fprintf(stderr, "the %s kernel passed\n", sound ? "sound" : "racing");
  }
}
