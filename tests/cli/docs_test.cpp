// The manual's commands must work, and it must leave no option or target out.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <regex>
#include <sstream>

#include <mchmc/version.hpp>
#include "host/job/options.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using ::testing::HasSubstr;

std::string source_file(const std::string& name) {
  return contents_of(std::filesystem::path(MCHMC_SOURCE_DIR) / name);
}

/// A page's `sh` blocks, as one script. Lines that build, test or benchmark are left out.
std::string commands_in(const std::string& page) {
  std::istringstream lines(page);
  std::string script;
  bool in_block = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      in_block = line == "```sh";
    } else if (in_block && !line.starts_with("make ") && line.find("bench/") == std::string::npos) {
      script += line + '\n';
    }
  }
  return script;
}

/// Writes each block whose first line is a comment with a file's name.
void write_files_of(const std::string& page, const ScratchFolder& folder) {
  const std::regex opening("```[a-z]+\n(//|#) ([a-z_]+\\.[a-z]+)\n");
  for (std::sregex_iterator match(page.begin(), page.end(), opening), end; match != end; ++match) {
    const std::size_t first = match->position(1);
    folder.write(match->str(2), page.substr(first, page.find("```", first) - first));
  }
}

std::vector<std::string> all_pages() {
  std::vector<std::string> pages = {"README.md"};
  for (const auto& file : std::filesystem::directory_iterator(MCHMC_SOURCE_DIR "/docs")) {
    if (file.path().extension() == ".md") {
      pages.push_back("docs/" + file.path().filename().string());
    }
  }
  std::sort(pages.begin(), pages.end());
  return pages;
}

std::vector<std::string> pages_with_commands() {
  std::vector<std::string> pages = all_pages();
  std::erase_if(pages, [](const auto& page) { return commands_in(source_file(page)).empty(); });
  return pages;
}

/// As a browser of Markdown makes them: "## The `run` folder" has "#the-run-folder".
std::vector<std::string> anchors_in(const std::string& page) {
  std::istringstream lines(page);
  std::vector<std::string> anchors;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('#')) {
      std::string anchor = std::regex_replace(line, std::regex("^#+ |[^-\\w ]"), "");
      std::ranges::transform(anchor, anchor.begin(),
                             [](char each) { return each == ' ' ? '-' : std::tolower(each); });
      anchors.push_back('#' + anchor);
    }
  }
  return anchors;
}

class Page : public ::testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, Page, ::testing::ValuesIn(pages_with_commands()),
                         [](const auto& test) { return test_name(test.param); });

TEST_P(Page, CommandsRun) {
  const ScratchFolder folder;
  const std::string script = commands_in(source_file(GetParam()));
  std::filesystem::create_directory_symlink(std::filesystem::path(MCHMC_PROGRAM).parent_path(),
                                            folder / "build");
  if (script.find("build/emulate") != std::string::npos &&
      shell(folder, "emulate true").status != 0) {
    GTEST_SKIP() << "the emulator is not built";
  }
  for (const char* name : {"german.data-numeric", "sp500-returns.csv"}) {
    if (script.find(name) == std::string::npos) {
      continue;
    }
    const auto file = data_file(std::string("data/") + name);
    if (!file) {
      GTEST_SKIP() << "MCHMC_DATA_DIR does not hold " << name;
    }
    std::filesystem::create_symlink(std::filesystem::absolute(*file), folder / name);
  }
  write_files_of(source_file(GetParam()), folder);
  const Exit exit = shell(folder, "set -x\n" + script);
  EXPECT_EQ(exit.status, 0) << exit.err;
  // These two show a warning, and a run too short to be of use.
  const bool has_warning = exit.err.find("warning [") != std::string::npos;
  EXPECT_TRUE(!has_warning || GetParam() == "docs/diagnostics.md" ||
              GetParam() == "docs/building.md")
      << exit.err;

  if (std::filesystem::exists(folder / "open_draws.py")) {
    if (shell(folder, "python3 -c 'import arviz'").status != 0) {
      GTEST_SKIP() << "the commands ran, but python3 has no ArviZ";
    }
    EXPECT_THAT(shell(folder, "python3 open_draws.py").out,
                ::testing::ContainsRegex("gain +2\\.[23]"));
  }
}

TEST(Readme, CudaProgramRuns) {
  const ScratchFolder folder;
  if (shell(folder, "emulate true && command -v nvcc").status != 0) {
    GTEST_SKIP() << "it needs nvcc on the path, and the emulator";
  }
  const std::string page = source_file("README.md");
  write_files_of(page, folder);
  std::filesystem::create_directory_symlink(std::filesystem::path(MCHMC_PROGRAM).parent_path(),
                                            folder / "build");
  std::filesystem::create_directory_symlink(MCHMC_SOURCE_DIR "/include", folder / "include");
  const std::size_t first = page.find("    nvcc ");
  const std::string command = page.substr(first, page.find('\n', first) - first);
  // The emulator stands in for the shared runtime, and reads plain PTX.
  const Exit exit = shell(folder, command + " -cudart shared --no-compress && emulate ./normal");
  ASSERT_EQ(exit.status, 0) << exit.err;
  // The mean is 5, to four times the default accuracy.
  EXPECT_THAT(exit.out, ::testing::ContainsRegex("\nx[^ ]* +(4\\.9[2-9]|5\\.0[0-7]|5 )"));
}

TEST(Manual, LinksLeadToFilesAndHeadings) {
  const std::filesystem::path root = MCHMC_SOURCE_DIR;
  const std::regex link(R"(\]\(([^)#:]*)(#[^)]*)?\))");
  for (const std::string& name : all_pages()) {
    const std::string page = source_file(name);
    for (std::sregex_iterator match(page.begin(), page.end(), link), end; match != end; ++match) {
      const auto file =
          match->length(1) == 0 ? root / name : (root / name).parent_path() / match->str(1);
      ASSERT_TRUE(std::filesystem::exists(file)) << name << ": " << match->str();
      if (match->length(2) > 0) {
        EXPECT_THAT(anchors_in(contents_of(file)), ::testing::Contains(match->str(2))) << name;
      }
    }
  }
}

TEST(Manual, CitationHasTheVersion) {
  EXPECT_THAT(source_file("CITATION.cff"), HasSubstr(fmt::format("\nversion: {}\n", version())));
}

TEST(Help, ExamplesRun) {
  const ScratchFolder folder;
  const std::string whole = shell(folder, "mchmc run --help").out;
  const std::string help = whole.substr(whole.find("Examples:"));
  const std::regex example("\n *(mchmc [^\n]*)");
  int count = 0;
  for (std::sregex_iterator match(help.begin(), help.end(), example), end; match != end; ++match) {
    EXPECT_EQ(shell(folder, match->str(1)).status, 0) << match->str(1);
    ++count;
  }
  EXPECT_GE(count, 3);
}

TEST(Manual, NamesEveryOptionAndTarget) {
  for (const detail::Option& option : detail::job_options()) {
    EXPECT_THAT(source_file("docs/command-line.md"), HasSubstr(option.flag()));
  }
  const std::string listed = shell(ScratchFolder(), "mchmc targets").out;
  for (const std::string& name : builtin_names()) {
    EXPECT_THAT(source_file("docs/targets.md"), HasSubstr('`' + name + '`'));
    EXPECT_THAT(listed, HasSubstr(name));
  }
}

TEST(Manual, SlurmScriptInsistsOnCudaAndQueuesItselfUntilDone) {
  const std::string page = source_file("docs/batch-runs.md");
  const std::size_t first = page.find("#!/bin/bash\n#SBATCH");
  const std::string script = page.substr(first, page.find("```", first) - first);
  EXPECT_THAT(script, ::testing::ContainsRegex("#SBATCH[^\n]* --open-mode=append"));

  const ScratchFolder folder;
  folder.write("script", script);
  folder.write("job.json", R"({"target": "banana"})");
  folder.write("mock/scontrol", "#!/bin/sh\necho \"$@\" >>requeued\n");
  folder.write("mock/mpirun",
               "#!/bin/sh\necho \"$@\" >>launched\nexec \"$@\" --backend cpu $MORE\n");
  const std::string submit = "chmod +x mock/*; PATH=$PWD/mock:$PATH SLURM_JOB_ID=7 ";
  EXPECT_EQ(shell(folder, submit + "MORE='--max-seconds 0' bash script").status, 4);
  EXPECT_EQ(shell(folder, submit + "bash script").status, 0);
  EXPECT_EQ(contents_of(folder / "requeued"), "requeue 7\n");
  EXPECT_THAT(
      contents_of(folder / "launched"),
      ::testing::MatchesRegex("mchmc run .*--backend cuda.*mchmc resume .*--backend cuda.*"));
}

TEST(Manual, SaysToResampleWeightedDrawsInR) {
  EXPECT_THAT(source_file("docs/batch-runs.md"), HasSubstr("summarise_draws(resample_draws("));
}

}  // namespace
}  // namespace mchmc::testing
