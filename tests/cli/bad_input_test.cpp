#include <gmock/gmock.h>

#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

struct BadInput {
  const char* arguments;
  const char* cause;
};

TEST(BadInput, ExitsWithStatusTwoAndNamesTheCause) {
  const ScratchFolder folder;
  folder.write("typo.json", R"({"target": "banana", "stepsize": 1})");
  folder.write("untargeted.json", R"({"steps": 5})");
  folder.write("listed.json", R"({"target": "banana", "steps": [5]})");
  folder.write("negative.json", R"({"target": "banana", "chains": -4})");
  folder.write("indefinite.json", R"({"mean": [0, 0], "covariance": [[1, 2], [2, 1]]})");
  folder.write("infinite.json", R"({"mean": [0, 0], "sd": [1, Infinity]})");
  folder.write("nameless.json", R"({"target": "gaussian", "data": ["a.json", 5]})");
  folder.write("constant.csv", "age,flat,label\n1,5,0\n2,5,1\n");
  folder.write("three.csv", "1,2,3\n4,5,6\n7,8,9\n");
  folder.write("far.csv", "0,0\n1e30,0\n");
  folder.write("truth.csv", "name,second_moment,variance_of_square\nx[0],1,2\n");

  const std::vector<BadInput> cases = {
      {"", "run, resume, study, check, targets"},
      {"rnu banana", "the nearest is 'run'"},
      {"run", "TARGET"},
      {"run bananna", "the nearest is 'banana'"},
      {"run banana extra", "unexpected argument 'extra'"},
      {"run banana --chain 4", "the nearest is '--chains'"},
      {"run banana --chains 0", "--chains must be a whole number from 1"},
      {"run banana --chains 2.5", "--chains must be a whole number"},
      {"run banana --chains 1e12", "--chains must be"},
      {"run banana --seed=-1", "--seed must be"},
      {"run banana --step-size -1", "--step-size must be"},
      {"run banana --step-size nan", "--step-size must be"},
      {"run banana --sampler nuts", "mclmc, mchmc, esh"},
      {"run banana --sampler mams --hamiltonian 0", "mams always has --hamiltonian 1"},
      {"run banana --sampler mams --tuning paper", "does not apply to mams"},
      {"run banana --step-size 1e-9 --warmup 0", "over a million steps"},
      {"run BANANA", "the nearest is 'banana'"},
      {"run banana --accuracy 0", "--accuracy must be"},
      {"run banana --warmup 0 --preconditioner dense", "--warmup 0 leaves none"},
      {"run cauchy --dim 5000 --preconditioner dense", "at most 2000 dimensions"},
      {"run banana --sampler esh --decoherence-length 3", "does not apply to esh"},
      {"run banana --backend cpu --device 1", "--device"},
      {"run banana --dim 3", "--dim does not apply"},
      {"run banana --kappa 3", "takes no --kappa"},
      {"run banana --data three.csv", "takes no --data"},
      {"run rosenbrock --dim 3", "even"},
      {"run gaussian --sampler mclmc --hamiltonian 60", "infinite variance"},
      {"run gaussian --data indefinite.json", "indefinite.json: 'covariance' is not positive"},
      {"run gaussian --data infinite.json", "sd[1] is Inf, not a finite number"},
      {"run nameless.json", "a list of such names"},
      {"study volatility --data three.csv --data far.csv --out figure", "one --data"},
      {"run german-credit", "--data"},
      {"run german-credit --data absent.csv", "absent.csv"},
      {"run german-credit --data constant.csv", "'flat') is constant"},
      {"run german-credit --data three.csv", "must take two values"},
      {"run stochastic-volatility --data three.csv", "one column"},
      {"run banana --init three.csv", "has 3 columns"},
      {"run banana --init far.csv --chains 5", "2 rows for 5 chains"},
      {"run banana --init far.csv --precision float", "row 2"},
      {"run banana --truth truth.csv", "x[1]"},
      {"run banana --draws 10", "--out"},
      {"run banana --draws 10 --steps 5 --out run", "at least as many --steps"},
      {"run gaussian --dim 1000 --chains 4096 --draws 100000", "GB"},
      {"run banana --out three.csv", "three.csv"},
      {"run typo.json", "typo.json: unknown key 'stepsize'; the nearest is 'step_size'"},
      {"run untargeted.json", "'target' is missing"},
      {"run listed.json", "'steps' must be a single value"},
      {"run negative.json", "'chains' must be a whole number"},
      {"run banana --keep x", "--keep needs --draws"},
      {"run banana --draws 5 --keep z --out run", "'z', which is no parameter"},
      {"run banana --checkpoint-seconds 5", "--out"},
      {"run banana --force", "--out"},
      {"run banana --max-seconds -1", "--max-seconds must be"},
      {"run gaussian --dim 1e6 --chains 1e8", "GB"},
      {"run banana --sampler hmc --hamiltonian 2", "does not apply to hmc"},
      {"run banana --hamiltonian newtonain", "relativistic, newtonian or a number"},
      {"run banana --sampler esh --hamiltonian newtonian", "needs decoherence"},
      {"run banana --lanes 96", "--lanes must be a power of two"},
      {"run banana --lanes 2048", "from 1 to 1024"},
      {"run banana --backend cpu --lanes 1024", "--lanes is for a GPU"},
      {"resume", "DIR"},
      {"eval banana", "--at"},
      {"eval banana --at three.csv", "three.csv has 3 columns"},
      {"eval banana --at far.csv --backend cpu --device 0", "--device is for a GPU"},
      {"run funnel --init indefinite.json", "they are standard_z, standard_theta"},
      {"summary nowhere", "nowhere is no folder"},
      {"summary .", "holds no summary.json"},
      {"study table1 --target banana --out figure", "is one of icg, bimodal"},
      {"study bounces --chains 5 --out figure", "unknown option '--chains'"},
      {"study", "ergodicity"},
      {"study ergodic --out figure", "the nearest is 'ergodicity'"},
      {"study ergodicity", "--out"},
  };
  for (const BadInput& bad : cases) {
    const Exit exit = shell(folder, std::string("mchmc ") + bad.arguments);
    EXPECT_EQ(exit.status, 2) << bad.arguments;
    EXPECT_EQ(exit.out, "") << bad.arguments;
    EXPECT_THAT(exit.err, ::testing::Not(::testing::HasSubstr("Job::")));
    EXPECT_THAT(exit.err, ::testing::HasSubstr(bad.cause)) << bad.arguments;
  }
}

}  // namespace
}  // namespace mchmc::testing
