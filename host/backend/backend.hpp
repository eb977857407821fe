#pragma once

// The interface between the ensemble's logic and the hardware. A back end owns the table of all
// chains' state. It applies an operation to all chains (a launch), sums products of two rows across
// chains, and reads and writes rows. It also holds the arrays and histograms that chains share.
//
// One launch can take many steps, so the host need not wait for the hardware at every gradient. All
// code above this interface is the same for the CPU and for CUDA.

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <mchmc/process_group.hpp>
#include "cuda/chain/product.hpp"
#include "host/backend/compiled_density.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

/// An array that all chains read. The preconditioner's size gives its kind: it has no entries, d if
/// it is diagonal, or d², column by column, if it is dense. With directions, in the blocks of
/// PreconditionerView, a diagonal one is of low rank.
enum class Shared {
  kTargetReals,
  kPreconditioner,
  kDirections,
  kCentre,
  kInverseScale,
  kArgument,
  kTempering,  // empty for none
  kCount
};

/// What has gone wrong with compiled kernels, though the work went on. Each is a note, or empty.
struct Setbacks {
  std::string to_engine;  // why the general kernel has stood in
  std::string to_cache;

  /// The first of each kind is enough.
  void add(const Setbacks& later) {
    to_engine = to_engine.empty() ? later.to_engine : to_engine;
    to_cache = to_cache.empty() ? later.to_cache : to_cache;
  }

  std::vector<std::string> notes() const {
    std::vector<std::string> all = {to_engine, to_cache};
    std::erase(all, "");
    return all;
  }
};

/// So many rows or chains in a run, as Backend::read() takes them.
std::vector<int> numbers_from(int first, int count);

class Backend {
 public:
  virtual ~Backend() = default;

  /// Starts an operation on all chains. Later calls see its result.
  virtual void apply(const Operation& operation) = 0;

  /// Returns when all that was started has ended.
  virtual void wait() = 0;

  virtual void share(Shared array, std::span<const double> values) = 0;

  /// Each product's sum over the filter's chains, in double and in an order that never varies.
  virtual std::vector<double> sum(std::span<const Product> products, const Filter& filter) = 0;

  /// The values in these rows, chain after chain. The chains must be in rising order.
  virtual std::vector<double> read(std::span<const int> rows, std::span<const int> chains) = 0;

  /// Sets these rows in all chains, from values that run chain after chain.
  virtual void write(Rows rows, std::span<const double> values) = 0;

  /// Must come before the first step that fills histograms. An empty span sets all counts to zero.
  virtual void set_histograms(std::span<const Count> counts) = 0;

  /// kBins counts for each watched value.
  virtual std::vector<Count> histograms() = 0;

  /// Host memory for the CPU, or device memory for a GPU. It lives as long as the back end.
  virtual void* allocate(std::size_t bytes) = 0;

  /// Like read and write, for all chains, in such memory and in the run's precision.
  virtual void copy_out(Rows rows, void* values) = 0;
  virtual void copy_in(Rows rows, const void* values) = 0;

  /// The stream on which a GPU's work is ordered. It is null for the CPU.
  virtual CUstream_st* stream() const = 0;

  /// From now on the CPU runs a model's generated code, which must have been built. A GPU has
  /// chosen its engine from the start.
  virtual void use_generated_code() {}

  /// The hardware, for a person to read.
  virtual std::string description() const = 0;

  /// So far, in any of the processes.
  virtual Setbacks setbacks() const { return {}; }
};

struct BackendSetup {
  const TargetDefinition& target;
  const CompiledDensity& density;
  Layout layout;
  int chains;
  std::uint64_t seed;
  Hardware hardware;
  ProcessGroup* group = nullptr;      // that shares out the chains, if any
  std::span<const int> watched = {};  // as Constants::watched; empty if all are watched
  // This process's share of the chains, which make_backend works out.
  int first_chain = 0;
  int own_chains = chains;
};

/// Throws InputError if the hardware is absent or the state does not fit it.
std::unique_ptr<Backend> make_backend(const BackendSetup& whole);

}  // namespace mchmc::detail
