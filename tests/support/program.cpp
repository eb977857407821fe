#include "tests/support/program.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <sstream>

namespace mchmc::testing {

Exit shell(const ScratchFolder& folder, const std::string& command) {
  const ScratchFolder streams;
  const std::filesystem::path script = streams.write("script", command);
  const std::string line = fmt::format(
      R"(cd '{}' && env -u LD_PRELOAD -u LD_LIBRARY_PATH MCHMC_CACHE_DIR="$PWD/cache" PATH='{}':"$PATH" sh -e '{}' >'{}' 2>'{}')",
      folder.path().string(), std::filesystem::path(MCHMC_PROGRAM).parent_path().string(),
      script.string(), (streams / "out").string(), (streams / "err").string());
  const int status = std::system(line.c_str());
  return {WEXITSTATUS(status), contents_of(streams / "out"), contents_of(streams / "err")};
}

std::string contents_of(const std::filesystem::path& path) {
  std::ostringstream contents;
  contents << std::ifstream(path, std::ios::binary).rdbuf();
  return contents.str();
}

}  // namespace mchmc::testing
