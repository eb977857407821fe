#include <cstdio>
#include <new>

#include "commands.hpp"
#include "mchmc/errors.hpp"

namespace {

using mchmc::cli::ExitStatus;

ExitStatus fail(ExitStatus status, const char* cause) {
  std::fprintf(stderr, "error: %s\n", cause);
  return status;
}

}  // namespace

int main(int count, char** words) {
  using namespace mchmc::cli;
  try {
    const std::optional<Arguments> arguments = parse_arguments(count, words);
    const ExitStatus status = arguments ? execute(*arguments) : kDone;
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      return fail(kRunFailed, "the result could not be written to stdout");
    }
    return status;
  } catch (const mchmc::InputError& error) {
    return fail(kBadInput, error.what());
  } catch (const std::bad_alloc&) {
    return fail(kRunFailed, "out of memory; use fewer --chains or --draws");
  } catch (const std::exception& error) {
    return fail(kRunFailed, error.what());
  }
}
