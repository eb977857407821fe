// Compiled once for each instruction set.

#include "host/backend/cpu/tile_kernels.hpp"

#include "host/backend/cpu/pack_density.hpp"
#include "host/backend/cpu/pack_random.hpp"

namespace mchmc::detail {
namespace {

/// Treats subnormal numbers as zero while it lives. They arise in tails and slow x86 a hundredfold.
class FlushSubnormals {
#ifdef __SSE2__
 public:
  FlushSubnormals() {
    _mm_setcsr(saved_ | kFlushAndZeroBits);
  }
  ~FlushSubnormals() {
    _mm_setcsr(saved_);
  }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;

 private:
  static constexpr unsigned kFlushAndZeroBits = 0x8040;
  unsigned saved_ = _mm_getcsr();
#endif
};

// The view and the operation are passed by value, so the compiler knows that stores to the state
// cannot change them.
template <class T, class Op>
[[gnu::flatten, gnu::noinline]] void apply_to_tile(const EnsembleView<T> ensemble,
                                                   const IndirectDensity<T> target,
                                                   const Op operation, int tile) {
  const int first = tile * Pack<T>::kLanes;
  HistogramWriter<Pack<T>> histograms{ensemble.histograms, ensemble.state.chains - first};
  const Vector<Pack<T>> column = as_packs(&ensemble.state.at(0, first));
  const Vector<Pack<T>> workspace = ensemble.scratch != nullptr
                                        ? as_packs(ensemble.scratch)
                                        : column.from(ensemble.layout.workspace.first);
  const Chain<Pack<T>, Solo> chains{
      ensemble,  ensemble.constants, Solo{},
      column,    workspace,          static_cast<std::uint32_t>(ensemble.first_chain + first),
      histograms};
  if constexpr (TargetFree<Op>) {
    operation(chains);
  } else {
    operation(chains, target);
  }
}

// std::visit would define an exception class here, in code for one instruction set.
template <class T, class... Ops>
[[gnu::flatten]] void apply(const EnsembleView<T>& ensemble, const CpuDensity<T>& density,
                            const std::variant<Ops...>& operation, int tile) {
  [[maybe_unused]] const FlushSubnormals flush;
  const auto apply_if_chosen = [&](const auto* chosen) {
    if (chosen != nullptr) {
      apply_to_tile(ensemble, {density}, *chosen, tile);
    }
  };
  (apply_if_chosen(std::get_if<Ops>(&operation)), ...);
}

template <class T>
[[gnu::flatten]] void sum_products(const StateTable<T>& state, const Product* products, int count,
                                   const Filter& filter, double* totals) {
  using Wide = Pack<double>;
  using Loaded [[gnu::vector_size(Wide::kLanes * sizeof(T)), gnu::may_alias]] = T;
  using Widened [[gnu::vector_size(sizeof(Wide))]] = double;
  Widened lane_numbers{};
  for (int lane = 0; lane < Wide::kLanes; ++lane) {
    lane_numbers[lane] = lane;
  }

  Array<Wide, TileKernels<T>::kMaxProducts> sums{};
  for (int first = 0; first < state.chains; first += Wide::kLanes) {
    const T* column = &state.at(0, first);
    const auto read = [&](int row) {
      const T* lanes = column + static_cast<std::size_t>(row) * Pack<T>::kLanes;
      const Widened values =
          __builtin_convertvector(*reinterpret_cast<const Loaded*>(lanes), Widened);
      return __builtin_bit_cast(Wide, values);
    };
    // The last tile is filled up with chains that run but do not count.
    const auto exists = __builtin_bit_cast(Wide, lane_numbers) < Wide(state.chains - first);
    const auto counted = exists && term_of<Wide>({}, filter, read) > 0.0;
    for (int i = 0; i < count; ++i) {
      sums[i] += select(counted, term_of<Wide>(products[i], {}, read), Wide(0));
    }
  }

  for (int i = 0; i < count; ++i) {
    const auto lanes = __builtin_bit_cast(Widened, sums[i]);
    totals[i] = 0;
    for (int lane = 0; lane < Wide::kLanes; ++lane) {
      totals[i] += lanes[lane];
    }
  }
}

template <class T, class Function>
[[gnu::flatten]] void in_place(T* lanes) {
  Pack<T>& pack = as_packs(lanes)[0];
  pack = Function()(pack);
}

template <class T, class... Functions>
constexpr LibraryFunctions<T> each_in_place(Functions... /*functions*/) {
  return {in_place<T, Functions>...};
}

template <class T>
constexpr LibraryFunctions<T> library_functions() {
  using V = Pack<T>;
  return each_in_place<T>(
      [](V a) { return exp(a); }, [](V a) { return expm1(a); }, [](V a) { return log(a); },
      [](V a) { return log1p(a); }, [](V a) { return sin(a); }, [](V a) { return cos(a); },
      [](V a) { return atan(a); }, [](V a) { return erf(a); }, [](V a) { return floor(a); });
}

template <class T>
constexpr TileKernels<T> kKernelsOf = {Pack<T>::kLanes, apply<T>, sum_products<T>,
                                       library_functions<T>()};

}  // namespace

template <InstructionSet Set>
constinit const ByPrecision<TileKernels> CompiledTileKernels<Set>::kKernels = {kKernelsOf<float>,
                                                                               kKernelsOf<double>};
template struct CompiledTileKernels<kThisInstructionSet>;

}  // namespace mchmc::detail
