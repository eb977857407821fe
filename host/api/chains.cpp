#include <mchmc/chains.hpp>

#include <fmt/format.h>

#include <set>

#include "host/api/control.hpp"
#include "host/diagnostics/gradient_test.hpp"
#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/job/names.hpp"
#include "host/job/options.hpp"
#include "host/job/plan.hpp"
#include "host/run/phase.hpp"
#include "host/run/planned_start.hpp"
#include "host/tuning/tuner.hpp"
#include "host/tuning/warm_up.hpp"

namespace mchmc {

using namespace detail;

struct Chains::State {
  State(Plan its_plan, const Control& control)
      : plan(std::move(its_plan)),
        listener(listener_for(control)),
        on_note(control.on_note),
        ensemble(plan.target(), plan.ensemble_options()),
        dynamics(Tuner(ensemble, plan.sampler.tuning).dynamics()) {
    tell(plan.remarks.notes);
    if (plan.inputs->starts) {
      start_as_planned(ensemble, plan);
    } else {
      // The caller may yet give starts, where random ones fail.
      has_started = start_at_random(ensemble);
    }
    dynamics.reference_log_density = median_log_density(ensemble);
  }

  void require_start() const {
    if (!has_started) {
      throw InputError("the density is not finite at the starts: call set_positions() first");
    }
  }

  void test_gradient_once() {
    if (has_tested_gradient || !plan.definition().has_own_gradient) {
      return;
    }
    if (const std::optional<std::string> finding = find_wrong_gradient(ensemble)) {
      throw InputError(*finding);
    }
    has_tested_gradient = true;
  }

  template <class T>
  void require_precision() const {
    if (kIsFloat<T> != (ensemble.precision() == Precision::kFloat)) {
      throw InputError(fmt::format("these chains run in {}, and so must their arrays",
                                   name_in(kPrecisions, ensemble.precision())));
    }
  }

  void tell(const std::vector<std::string>& notes) {
    for (const std::string& note : notes) {
      if (on_note && told.insert(note).second) {
        on_note(note);
      }
    }
  }

  /// Nobody else can wait for a stream of our own.
  void finish() {
    tell(ensemble.backend().setbacks().notes());
    if (!plan.hardware.stream) {
      ensemble.backend().wait();
    }
  }

  template <class T>
  void set_positions(const T* positions) {
    require_precision<T>();
    ensemble.backend().copy_in({ensemble.layout().position.first, ensemble.target_dimension()},
                               positions);
    ensemble.evaluate();
    const std::optional<int> bad_chain = first_chain_not_finite(ensemble);
    has_started = !bad_chain;
    if (bad_chain) {
      throw InputError(fmt::format(
          "the density or its gradient is not finite at the position of chain {}", *bad_chain));
    }
    dynamics.reference_log_density = median_log_density(ensemble);
  }

  template <class T>
  void get_positions(T* positions, T* weights) {
    require_precision<T>();
    ensemble.backend().copy_out({ensemble.present_position().first, ensemble.target_dimension()},
                                positions);
    if (weights != nullptr) {
      ensemble.report(dynamics);
      ensemble.backend().copy_out({kPointWeight, 1}, weights);
    }
    finish();
  }

  const Plan plan;
  ProgressListener listener;
  std::function<void(const std::string&)> on_note;
  std::set<std::string> told;
  Ensemble ensemble;
  Dynamics dynamics;
  bool has_started = true;
  bool has_tested_gradient = false;
};

Chains::Chains(const Job& job, const LogDensity& density, const Control& control) {
  std::vector<std::string> keys = keys_in_memory();
  for (const Option& option : job_options()) {
    if (option.group != kOutputGroup && option.key != "steps" && option.key != "truth" &&
        option.key != "centring" && option.key != "tempering") {
      keys.emplace_back(option.key);
    }
  }
  require_only(job, keys, "Chains");
  // The caller reads and writes the coordinates, and counts the steps.
  constexpr std::int64_t kLikelySteps = 1000;
  const Job stepped = overridden(job, {.steps = kLikelySteps, .centring = "off"});
  state_ =
      std::make_unique<State>(make_plan(stepped, density, {.stream = control.stream}), control);
}

Chains::Chains(Chains&&) noexcept = default;
Chains& Chains::operator=(Chains&&) noexcept = default;
Chains::~Chains() = default;

int Chains::count() const {
  return state_->ensemble.chains();
}

int Chains::dimension() const {
  return state_->ensemble.target_dimension();
}

Memory Chains::memory() const {
  return state_->plan.hardware.kind == BackendKind::kCuda ? Memory::kDevice : Memory::kHost;
}

double Chains::step_size() const {
  return state_->dynamics.step_size;
}

double Chains::decoherence_length() const {
  return state_->dynamics.decoherence_length;
}

void Chains::set_positions(const float* positions) {
  state_->set_positions(positions);
}

void Chains::set_positions(const double* positions) {
  state_->set_positions(positions);
}

bool Chains::warm_up() {
  State& state = *state_;
  state.require_start();
  const Phase phase(state.ensemble, "warm-up", state.plan.sampler.tuning.steps, state.listener);
  state.ensemble.advance(state.dynamics, state.ensemble.steps_to_end_of_move(state.dynamics, 0));
  take_tallies(state.ensemble);
  state.test_gradient_once();
  const Tuned tuned = detail::warm_up(state.ensemble, state.plan.sampler.tuning);
  state.dynamics = tuned.dynamics;
  return tuned.settled;
}

void Chains::advance(std::int64_t steps) {
  state_->require_start();
  const Phase phase(state_->ensemble, "sampling", steps, state_->listener);
  state_->ensemble.advance(state_->dynamics, steps);
  state_->finish();
}

void Chains::get_positions(float* positions, float* weights) {
  state_->get_positions(positions, weights);
}

void Chains::get_positions(double* positions, double* weights) {
  state_->get_positions(positions, weights);
}

}  // namespace mchmc
