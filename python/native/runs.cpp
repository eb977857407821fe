// The calls that take long. They release the GIL, and can be interrupted.

#include <chrono>

#include "python/native/bindings.hpp"
#include "python/native/interruption.hpp"

namespace mchmc::python {
namespace {

using Clock = std::chrono::steady_clock;

/// Taking the GIL may cost some milliseconds, if other threads are busy.
constexpr std::chrono::milliseconds kBetweenVisits(100);

/// How a call ended, where that leaves something to return. Python decides what to raise.
struct Ending {
  std::optional<Summary> summary;
  std::optional<Density> model;
  std::optional<std::string> stop;  // why the run is not finished
  std::optional<std::string> save_failure;
  bool has_begun = true;  // so that it owns its folder
  bool was_interrupted = false;
  nb::object exception = nb::none();  // of the listener, or of a signal's handler
};

/// Visits Python now and then, to show the progress and to let it handle its signals.
class Visitor {
 public:
  Visitor(nb::handle listener, std::atomic<bool>& cancel, Ending& ending)
      : listener_(listener), cancel_(cancel), ending_(ending) {}

  void operator()(const Progress& progress) {
    const bool is_due = progress.phase != phase_ || Clock::now() - last_visit_ >= kBetweenVisits;
    if (!is_due || cancel_) {
      return;
    }
    phase_ = progress.phase;
    const nb::gil_scoped_acquire acquired;
    try {
      if (PyErr_CheckSignals() != 0) {
        throw nb::python_error();
      }
      listener_(to_str(progress.hardware), phase_, progress.steps, progress.total_steps,
                progress.seconds, to_text(progress));
    } catch (const nb::python_error& error) {
      ending_.exception = nb::borrow(error.value());
      cancel_ = true;
    }
    last_visit_ = Clock::now();
  }

 private:
  nb::handle listener_;
  std::atomic<bool>& cancel_;
  Ending& ending_;
  std::string phase_;
  Clock::time_point last_visit_;
};

Ending supervised(nb::handle listener, bool catches_interrupt,
                  const std::function<void(const Control&, Ending&)>& work) {
  Ending ending;
  Interruption interruption(catches_interrupt);
  std::atomic<bool>& cancel = interruption.flag();
  try {
    const nb::gil_scoped_release released;
    work({.on_progress = Visitor(listener, cancel, ending), .cancel = &cancel}, ending);
  } catch (Stopped& stopped) {
    ending.summary = std::move(stopped.summary);
    ending.stop = stopped.what();
  } catch (SaveError& error) {
    ending.summary = std::move(error.summary);
    ending.save_failure = error.what();
  } catch (const RunError& error) {
    // Ctrl-C also ends a compiler that was at work.
    if (!cancel) {
      throw;
    }
    ending.stop = error.what();
    ending.has_begun = false;
  }
  ending.was_interrupted = cancel && ending.exception.is_none();
  return ending;
}

Ending run_job(const Job& job, const Density& density, nb::handle listener, bool catches) {
  return supervised(listener, catches, [&](const Control& control, Ending& ending) {
    ending.summary = sample(job, density.density, control);
  });
}

Ending resume_job(const std::filesystem::path& folder, const Job& changes, const Density& density,
                  nb::handle listener, bool catches) {
  return supervised(listener, catches, [&](const Control& control, Ending& ending) {
    ending.summary = resume(folder, changes, density.density, control);
  });
}

Ending read_target(const std::string& target, bool catches) {
  return supervised(nb::none(), catches, [&](const Control& control, Ending& ending) {
    ending.model = Density{load_model_source(target, control)};
  });
}

/// The values, weights, ln p and divergences, each flat. The summary is left without them.
nb::tuple take_draws(Summary& summary) {
  return nb::make_tuple(to_numpy(std::move(summary.draws)), to_numpy(std::move(summary.weights)),
                        to_numpy(std::move(summary.log_densities)),
                        to_numpy({summary.diverged.begin(), summary.diverged.end()}));
}

/// Its traceback will hold the ending, and Python could not collect that cycle.
nb::object take_exception(Ending& ending) {
  return std::exchange(ending.exception, nb::none());
}

}  // namespace

void bind_runs(nb::module_& module) {
  nb::class_<Summary>(module, "Summary")
      .def("to_json", [](const Summary& summary) { return to_json(summary); })
      .def("to_table", [](const Summary& summary) { return to_str(to_table(summary)); })
      .def("take_draws", take_draws);
  nb::class_<Ending>(module, "Ending")
      .def_ro("summary", &Ending::summary)
      .def_ro("model", &Ending::model)
      .def_ro("stop", &Ending::stop)
      .def_ro("save_failure", &Ending::save_failure)
      .def_ro("has_begun", &Ending::has_begun)
      .def_ro("was_interrupted", &Ending::was_interrupted)
      .def("take_exception", take_exception);
  module.def("sample", run_job);
  module.def("resume", resume_job);
  module.def("read_model", read_target);
  module.def("load_summary", load_summary, nb::call_guard<nb::gil_scoped_release>());
}

}  // namespace mchmc::python
