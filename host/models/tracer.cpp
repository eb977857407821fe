#include "host/models/tracer.hpp"

#include <cxxabi.h>
#include <dlfcn.h>
#include <fmt/format.h>

#include <csignal>
#include <cstring>
#include <memory>

#include "host/backend/memory.hpp"
#include "host/files/process.hpp"
#include "host/models/definition_bytes.hpp"
#include "targets/kit/record.hpp"

namespace mchmc::detail {
namespace {

/// The function only builds a graph, which takes most models some milliseconds.
constexpr double kLeastSecondsToTrace = 10;

// The tracing process sends one of these letters, and then the definition or an error's text.
constexpr char kDefined = 'D';
constexpr char kBadInput = 'I';
constexpr char kFailed = 'F';
constexpr char kNotLoaded = 'L';
/// This comes first if the function has returned. What is left is our own work, and does end.
constexpr char kReturned = 'R';

std::string thrown_type() {
  const char* mangled = abi::__cxa_current_exception_type()->name();
  const std::unique_ptr<char, void (*)(void*)> name(
      abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr), std::free);
  return name ? name.get() : mangled;
}

/// The letter and the text for the exception that is being handled.
std::string describe_exception() {
  try {
    throw;
  } catch (const InputError& error) {
    return fmt::format("{}{}", kBadInput, error.what());
  } catch (const std::bad_alloc&) {
    return fmt::format("{}the model ran out of memory while it was traced", kFailed);
  } catch (const std::exception& error) {
    return fmt::format("{}the model threw an exception: {}", kFailed, error.what());
  } catch (const char* text) {
    return fmt::format("{}the model threw \"{}\"", kFailed, text == nullptr ? "" : text);
  } catch (const std::string& text) {
    return fmt::format("{}the model threw \"{}\"", kFailed, text);
  } catch (...) {
    return fmt::format("{}the model threw a value of type {}", kFailed, thrown_type());
  }
}

void trace_and_send(const std::filesystem::path& object, const std::optional<NamedArrays>& data,
                    const Sender& send) {
  void* handle = dlopen(object.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* symbol = handle == nullptr ? nullptr : dlsym(handle, "mchmc_model");
  if (symbol == nullptr) {
    send(fmt::format("{}the compiled model could not be loaded: {}", kNotLoaded, dlerror()));
    return;
  }
  const auto model = [&](Model& traced) {
    reinterpret_cast<void (*)(Model&)>(symbol)(traced);
    send({&kReturned, 1});
  };
  try {
    const std::string bytes = to_bytes(define_model(model, data, host_memory_bytes()));
    send({&kDefined, 1});
    send(bytes);
  } catch (...) {
    send(describe_exception());
  }
}

std::string describe_early_end(const Finished& tracer) {
  if (tracer.signal == 0) {
    return fmt::format("the model called exit({}); its function must return, or throw",
                       tracer.exit_status);
  }
  const char* hint = "";
  if (tracer.signal == SIGKILL) {
    hint = "; it may have run out of memory";
  } else if (tracer.signal == SIGSEGV) {
    hint = "; look for a bad index or pointer, or a recursion without end";
  } else if (tracer.signal == SIGABRT) {
    hint = "; it called abort, or failed an assertion";
  }
  return fmt::format("the model was ended by signal {} ({}){}", tracer.signal,
                     strsignal(tracer.signal), hint);
}

TargetDefinition interpret(const Finished& tracer, const std::string& label) {
  std::string_view message = tracer.output;
  if (message.starts_with(kReturned)) {
    message.remove_prefix(1);
  }
  if (message.starts_with(kDefined)) {
    if (std::optional<TargetDefinition> definition = definition_from(message.substr(1))) {
      return *std::move(definition);
    }
  } else if (!message.empty()) {
    const std::string cause = fmt::format("{}: {}", label, message.substr(1));
    if (message.starts_with(kBadInput)) {
      throw InputError(cause);
    }
    if (message.starts_with(kNotLoaded)) {
      throw LoadError(cause);
    }
    throw RunError(cause);
  }
  throw RunError(fmt::format("{}: {}", label, describe_early_end(tracer)));
}

}  // namespace

TargetDefinition trace_object(const std::filesystem::path& object, const std::string& label,
                              const std::optional<NamedArrays>& data, Deadline& deadline) {
  deadline.begin(label + ": the model", kLeastSecondsToTrace);
  const auto work = [&](const Sender& send) { trace_and_send(object, data, send); };
  Finished tracer = run_in_copy(work, [&](std::string_view output) {
    deadline.heed_caller();
    if (output.empty()) {
      deadline.heed_clock();
    }
  });
  if (!tracer.start_failure.empty()) {
    // A process too large to be copied, or at its limit of processes, must trust the model.
    work([&](std::string_view bytes) { tracer.output += bytes; });
  }
  return interpret(tracer, label);
}

}  // namespace mchmc::detail
