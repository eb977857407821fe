#pragma once

#include <cstdlib>
#include <memory>
#include <new>

namespace mchmc::detail {

/// Zeros that begin on a cache line. A large array comes straight from the system, so that a page
/// takes memory only once it is written. Many runs never write some rows, such as the climb's.
template <class T>
class ZeroedArray {
 public:
  ZeroedArray() = default;

  explicit ZeroedArray(std::size_t count) {
    if (count == 0) {
      return;
    }
    std::size_t bytes = count * sizeof(T) + kCacheLine;
    block_.reset(std::calloc(bytes, 1));
    if (!block_) {
      throw std::bad_alloc();
    }
    void* first = block_.get();
    first_ = static_cast<T*>(std::align(kCacheLine, count * sizeof(T), first, bytes));
  }

  /// Null if it is empty.
  T* data() const { return first_; }

 private:
  static constexpr std::size_t kCacheLine = 64;

  struct Free {
    void operator()(void* block) const { std::free(block); }
  };

  std::unique_ptr<void, Free> block_;
  T* first_ = nullptr;
};

}  // namespace mchmc::detail
