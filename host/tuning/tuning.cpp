#include "host/tuning/tuning.hpp"

namespace mchmc::detail {

void Milestone::archive(Archive& archive) {
  archive("gradients", gradients);
  archive("median_log_density", median_log_density);
  archive("step_size", step_size);
  archive("decoherence_length", decoherence_length);
}

void Tuned::archive(Archive& archive) {
  archive("dynamics", dynamics);
  archive("preconditioner", preconditioner);
  archive("settled", settled);
  archive("rounding_error", rounding_error);
  archive("is_spoilt_by_rounding", is_spoilt_by_rounding);
  archive("steps_per_sample", steps_per_sample);
  archive("frame", frame);
  archive("course", course);
  archive.added("has_stalled", has_stalled);
  archive.added("slowest_values", slowest_values);
  archive.added("tempered", tempered);
}

}  // namespace mchmc::detail
