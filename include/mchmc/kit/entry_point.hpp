// The source that `mchmc run model.hpp` compiles, with the model file included before it.

#include <mchmc/model.hpp>

extern "C" __attribute__((visibility("default"))) void mchmc_model(mchmc::Model& traced) {
  model(traced);
}
