#include "host/run/phase.hpp"

namespace mchmc::detail {

Phase::Phase(Ensemble& ensemble, std::string_view name, std::optional<std::int64_t> total_steps,
             const ProgressListener& listener)
    : ensemble_(ensemble),
      hardware_(ensemble.backend().description()),
      total_steps_(total_steps),
      first_step_(ensemble.steps()),
      first_gradient_(ensemble.gradients()) {
  if (listener) {
    ensemble.on_launch([this, name = std::string(name), listener] {
      listener({.hardware = hardware_,
                .phase = name,
                .steps = ensemble_.steps() - first_step_,
                .total_steps = total_steps_,
                .gradients = static_cast<double>(gradients_per_chain()) * ensemble_.chains(),
                .seconds = seconds(),
                .step_size = ensemble_.last_step_size(),
                .failed_share = ensemble_.failed_share()});
    });
  }
}

Phase::~Phase() {
  ensemble_.on_launch([] {});
}

}  // namespace mchmc::detail
