#include <chrono>
#include <cstdio>
#include <new>
#include <thread>

#include <mchmc/errors.hpp>
#include "host/cli/commands.hpp"
#include "host/cli/launcher.hpp"
#include "host/cli/ranks.hpp"
#include "host/cli/streams.hpp"

namespace {

using mchmc::cli::ExitStatus;
using mchmc::cli::Ranks;

ExitStatus fail(Ranks* ranks, ExitStatus status, const char* cause) {
  if (ranks != nullptr && ranks->rank() > 0) {
    // Mostly the first rank has met the same error, and ends this one before it repeats it.
    std::this_thread::sleep_for(std::chrono::seconds(2));
    std::fprintf(stderr, "error on rank %d: %s\n", ranks->rank(), cause);
  } else {
    std::fprintf(stderr, "error: %s\n", cause);
  }
  if (ranks != nullptr && ranks->size() > 1) {
    std::fflush(stdout);
    ranks->abort(status);
  }
  return status;
}

}  // namespace

int main(int count, char** words) {
  using namespace mchmc::cli;
  reserve_standard_streams();
  std::unique_ptr<Ranks> ranks;
  try {
    if (const MpiLaunch launch; launch.may_have_several_ranks()) {
      ranks = join_ranks();
      launch.require_agreement(ranks->size());
    }
    const std::optional<Arguments> arguments = parse_arguments(count, words);
    const ExitStatus status = arguments ? execute(*arguments, ranks.get()) : kDone;
    const bool is_printed = std::fflush(stdout) == 0 && std::ferror(stdout) == 0;
    // The signal that stopped a run has often ended the reader of its output too.
    if (!is_printed && status != kStopped) {
      return fail(ranks.get(), kRunFailed, "the result could not be written to stdout");
    }
    return status;
  } catch (const mchmc::InputError& error) {
    return fail(ranks.get(), kBadInput, mchmc::with_flags(error.what()).c_str());
  } catch (const std::bad_alloc&) {
    return fail(ranks.get(), kRunFailed,
                "out of memory; give the job more, or use fewer --chains or less data");
  } catch (const std::exception& error) {
    return fail(ranks.get(), kRunFailed, mchmc::with_flags(error.what()).c_str());
  }
}
