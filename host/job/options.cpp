#include "host/job/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <cmath>
#include <limits>

#include <mchmc/errors.hpp>
#include "host/ensemble/dynamics.hpp"
#include "host/files/text.hpp"
#include "host/job/names.hpp"
#include "targets/spelling.hpp"

namespace mchmc::detail {
namespace {

// Rows and chains are counted in 32 bits, and steps in the 56 of a random counter.
constexpr double kMostDimensions = 1e6;
constexpr double kMostChains = 1e8;
constexpr double kMostSteps = 1e12;

std::vector<Option> make_options() {
  const std::string_view target = "Target";
  const std::string_view sampling = "Sampling";
  const std::string_view warmup = "Warm-up";
  const std::string_view hardware = "Hardware";
  const auto word = [](Option option, std::vector<std::string_view> choices) {
    option.choices = std::move(choices);
    return option;
  };
  return {
      {"target", &Job::target, target, "a built-in target's name, or a model file"},
      {"data", &Job::data, target, "the target's data; repeat it to join several files"},
      {"dim", &Job::dim, target, "the target's dimension", 1, kMostDimensions},
      {"kappa", &Job::kappa, target, "the condition number of icg", 1, 1e15},
      {"truth", &Job::truth, target, "reference moments, for the error b2"},

      word({"sampler", &Job::sampler, sampling, "default mams"}, names_in(kSamplers)),
      {"hamiltonian", &Job::hamiltonian, sampling,
       "q of the kinetic energy |P|^q, relativistic or newtonian; default 0, and 1 for mams"},
      word({"integrator", &Job::integrator, sampling,
            "default minimal-norm, yoshida for newtonian, or leapfrog under --tuning paper"},
           names_in(kIntegrators)),
      {"chains", &Job::chains, sampling, "how many chains run in lockstep", 1, kMostChains},
      {"seed", &Job::seed, sampling, "of all random numbers; default 0", 0, 0x1p64},
      {"init", &Job::init, sampling,
       "starts: values in Stan's JSON, a run's folder, or coordinates in a table or .npy"},
      {"accuracy", &Job::accuracy, sampling,
       "the standard errors to reach, as a share of each sd; default 0.02", 1e-6, 1},
      {"steps", &Job::steps, sampling, "integrator steps a chain; in place of --accuracy", 1,
       kMostSteps},
      {"watch", &Job::watch, sampling,
       "only these values decide when to stop, and get error bars, such as mu,theta[0]"},

      {"warmup", &Job::warmup, warmup, "steps a chain; by default, until settled", 0, kMostSteps},
      word({"tuning", &Job::tuning, warmup, "default ensemble"}, {"ensemble", "paper"}),
      word({"preconditioner", &Job::preconditioner, warmup,
            "default auto, or none under --tuning paper or with a given length"},
           names_in(kPreconditioners)),
      word({"centring", &Job::centring, warmup,
            "whether warm-up reparameterises hierarchies; default auto, or off with no "
            "preconditioner"},
           {"auto", "off"}),
      word({"tempering", &Job::tempering, warmup,
            "reach the target from a wide reference, which weighs modes and gives the evidence; "
            "default auto: when there are separate modes"},
           {"auto", "on", "off"}),
      {"step_size", &Job::step_size, warmup, "use this step size as given", kShortestLength,
       kLongestLength},
      {"decoherence_length", &Job::decoherence_length, warmup, "use this length L as given",
       kShortestLength, kLongestLength},

      word({"backend", &Job::backend, hardware, "default auto: CUDA if a device works"},
           {"auto", "cpu", "cuda"}),
      {"device", &Job::device, hardware, "which GPU; default 0", 0, 1023},
      {"threads", &Job::threads, hardware, "CPU threads; default one for each core of the job", 1,
       4096},
      {"lanes", &Job::lanes, hardware,
       "GPU threads that share a chain, a power of two; default what fills the device", 1, 1024},
      word({"precision", &Job::precision, hardware,
            "default auto: float, unless its rounding would spoil the run"},
           {"auto", "float", "double"}),
      word({"engine", &Job::engine, hardware,
            "whether code is compiled for the job; default auto: on a GPU, and where it pays"},
           {"auto", "interpreter", "compiled"}),

      {"draws", &Job::draws, kOutputGroup, "keep at least this many draws a chain", 1, kMostSteps},
      {"total_draws", &Job::total_draws, kOutputGroup,
       "keep about this many draws of all chains together; in place of --draws", 1, kMostSteps},
      {"keep", &Job::keep, kOutputGroup, "draw only these parameters, such as mu,theta[0],lp__"},
      word({"draws_format", &Job::draws_format, kOutputGroup, "default npy"}, {"npy", "csv"}),
      {"out", &Job::out, kOutputGroup,
       "write the summary, a picture, a checkpoint and any draws to this folder"},
      {"force", &Job::force, kOutputGroup, "replace a run that the folder holds"},
      {"checkpoint_seconds", &Job::checkpoint_seconds, kOutputGroup,
       "the time between checkpoints; default 60", 0, 1e9},
      {"max_seconds", &Job::max_seconds, kOutputGroup, "stop cleanly after this time", 0, 1e9},
  };
}

/// Each one's name, and whether the job sets it.
std::vector<std::pair<std::string, bool>> members_in_memory(const Job& job) {
  return {{"data_arrays", !job.data_arrays.empty()},
          {"init_values", !job.init_values.empty()},
          {"init_points", !job.init_points.empty()}};
}

[[noreturn]] void reject_number(const Option& option, std::string_view label, bool whole,
                                std::string_view given) {
  throw InputError(fmt::format("{} must be a {} from {:g} to {:g}, not '{}'", label,
                               whole ? "whole number" : "number", option.least, option.most,
                               given));
}

/// Digits alone are read exactly, however many; 1e5 goes through a double.
template <class Number>
std::optional<Number> parse_as(std::string_view text) {
  const std::optional<double> real = parse_number(text);
  if constexpr (std::is_floating_point_v<Number>) {
    return real;
  } else {
    Number exact = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), exact);
    if (error == std::errc() && end == text.data() + text.size()) {
      return exact;
    }
    if (real && *real >= 0 && *real <= 0x1p53 && *real == std::floor(*real)) {
      return static_cast<Number>(*real);
    }
    return std::nullopt;
  }
}

}  // namespace

std::string Option::flag() const {
  std::string name = fmt::format("--{}", key);
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

std::string Option::member_name() const {
  return fmt::format("Job::{}", key);
}

std::string Option::flag_and_member() const {
  return fmt::format("{} ({})", flag(), member_name());
}

std::string Option::label() const {
  const bool is_number = least < most;
  return is_number ? flag_and_member() : member_name();
}

void Option::parse(std::string_view text, std::string_view label, Job& job) const {
  std::visit(
      [&]<class T>(JobMember<T> chosen) {
        if constexpr (std::is_same_v<T, bool>) {
          if (text != "true" && text != "false") {
            throw InputError(fmt::format("{} must be true or false, not '{}'", label, text));
          }
          job.*chosen = text == "true";
        } else if constexpr (std::is_arithmetic_v<T>) {
          job.*chosen = parse_as<T>(text);
          if (!(job.*chosen)) {
            reject_number(*this, label, std::is_integral_v<T>, text);
          }
        } else {
          job.*chosen = T(text);
        }
      },
      member);
  check(job, label);
}

void Option::check(const Job& job, std::string_view label) const {
  std::visit(
      [&]<class T>(JobMember<T> chosen) {
        if (!(job.*chosen)) {
          return;
        }
        const T& value = *(job.*chosen);
        if constexpr (!std::is_arithmetic_v<T>) {
          if (value.empty()) {
            throw InputError(fmt::format("{} is empty", label));
          }
          const std::string word = value;
          if (!choices.empty() && std::count(choices.begin(), choices.end(), word) == 0) {
            throw InputError(fmt::format("{} must be one of {}, not '{}'", label,
                                         fmt::join(choices, ", "), word));
          }
        } else if constexpr (!std::is_same_v<T, bool>) {
          if (!(static_cast<double>(value) >= least && static_cast<double>(value) <= most)) {
            reject_number(*this, label, std::is_integral_v<T>, fmt::format("{}", value));
          }
        }
      },
      member);
}

const std::vector<Option>& job_options() {
  static const std::vector<Option> options = make_options();
  return options;
}

const Option& find_option(std::string_view key) {
  std::vector<std::string_view> keys;
  for (const Option& option : job_options()) {
    if (option.key == key) {
      return option;
    }
    keys.push_back(option.key);
  }
  throw InputError(
      fmt::format("unknown key '{}'; the nearest is '{}'", key, nearest_word(key, keys)));
}

std::vector<std::string> keys_in_memory() {
  std::vector<std::string> keys;
  for (const auto& [key, is_set] : members_in_memory({})) {
    keys.push_back(key);
  }
  return keys;
}

void require_only(const Job& job, const std::vector<std::string>& keys, std::string_view command) {
  for (const Option& option : job_options()) {
    const bool is_set =
        std::visit([&](auto member) { return (job.*member).has_value(); }, option.member);
    if (is_set && std::count(keys.begin(), keys.end(), option.key) == 0) {
      throw InputError(fmt::format("{} takes no {}", command, option.flag_and_member()));
    }
  }
  for (const auto& [key, is_set] : members_in_memory(job)) {
    if (is_set && std::count(keys.begin(), keys.end(), key) == 0) {
      throw InputError(fmt::format("{} takes no Job::{}", command, key));
    }
  }
}

void check_ranges(const Job& job) {
  for (const Option& option : job_options()) {
    option.check(job, option.label());
  }
}

bool has_data(const Job& job) {
  return job.data || !job.data_arrays.empty();
}

const char* data_member(const Job& job) {
  return job.data ? "Job::data" : "Job::data_arrays";
}

std::vector<std::filesystem::path> data_files(const Job& job) {
  if (!job.data) {
    return {};
  }
  std::vector<std::filesystem::path> files = {*job.data};
  files.insert(files.end(), job.more_data.begin(), job.more_data.end());
  return files;
}

std::string data_label(const Job& job) {
  std::string label;
  for (const std::filesystem::path& file : data_files(job)) {
    label += (label.empty() ? "" : " and ") + file.string();
  }
  if (!job.data_arrays.empty()) {
    label += label.empty() ? "Job::data_arrays" : " and Job::data_arrays";
  }
  return label;
}

Job overridden(Job base, const Job& overrides) {
  if (overrides.data || !overrides.more_data.empty()) {
    base.more_data = overrides.more_data;
  }
  if (!overrides.data_arrays.empty()) {
    base.data_arrays = overrides.data_arrays;
  }
  if (overrides.init || !overrides.init_values.empty() || !overrides.init_points.empty()) {
    base.init = overrides.init;
    base.init_values = overrides.init_values;
    base.init_points = overrides.init_points;
  }
  if (overrides.draws || overrides.total_draws) {
    base.draws.reset();
    base.total_draws.reset();
  }
  for (const Option& option : job_options()) {
    std::visit(
        [&](auto chosen) {
          if (overrides.*chosen) {
            base.*chosen = overrides.*chosen;
          }
        },
        option.member);
  }
  return base;
}

}  // namespace mchmc::detail
