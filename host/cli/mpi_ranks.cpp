#include <mpi.h>

#include <climits>
#include <cstdlib>
#include <numeric>

#include <mchmc/errors.hpp>
#include "host/cli/ranks.hpp"

namespace mchmc::cli {
namespace {

/// MPI's default error handler ends all ranks, so no call returns a failure.
class MpiRanks final : public Ranks {
 public:
  MpiRanks() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }

  MpiRanks(const MpiRanks&) = delete;
  MpiRanks& operator=(const MpiRanks&) = delete;

  // One rank's exit status ends the others, so none may leave before the first has written.
  ~MpiRanks() override {
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
  }

  int size() const override { return size_; }
  int rank() const override { return rank_; }

  std::vector<std::byte> all_gather(const void* mine, std::size_t bytes) override {
    const auto own = static_cast<std::int64_t>(bytes);
    std::vector<std::int64_t> sizes(size_);
    MPI_Allgather(&own, 1, MPI_INT64_T, sizes.data(), 1, MPI_INT64_T, MPI_COMM_WORLD);
    const std::int64_t total = std::reduce(sizes.begin(), sizes.end());
    if (total > INT_MAX) {
      throw RunError("the ranks would exchange over 2 GB at once; use fewer --chains");
    }
    const std::vector<int> counts(sizes.begin(), sizes.end());
    std::vector<int> offsets(size_);
    std::exclusive_scan(counts.begin(), counts.end(), offsets.begin(), 0);
    std::vector<std::byte> all(total);
    MPI_Allgatherv(mine, counts[rank_], MPI_BYTE, all.data(), counts.data(), offsets.data(),
                   MPI_BYTE, MPI_COMM_WORLD);
    return all;
  }

  [[noreturn]] void abort(int status) override {
    MPI_Abort(MPI_COMM_WORLD, status);
    std::_Exit(status);
  }

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace

std::unique_ptr<Ranks> join_ranks() {
  return std::make_unique<MpiRanks>();
}

}  // namespace mchmc::cli
