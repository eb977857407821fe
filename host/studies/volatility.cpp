// Daily returns under the quartiles of their volatility's posterior.

#include <fmt/format.h>

#include "host/files/data_files.hpp"
#include "host/run/run.hpp"
#include "host/studies/runner/figure.hpp"
#include "host/studies/runner/marginal.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::volatility_study {

constexpr const char* kTarget = "stochastic-volatility";
constexpr int kChains = 64;
constexpr std::int64_t kSteps = 30'000;

/// Returns that the model itself might give, with σ = 0.05 and ν = 8, and their true volatility.
NumberTable simulate(std::uint64_t seed, Series& truth) {
  constexpr int kDays = 1000;
  constexpr int kFreedom = 8;
  Eigen::ArrayXXd z(kFreedom + 2, kDays);
  RandomStream<double>(seed, 0, 0, Purpose::kHost)
      .for_each_normal(Solo{}, static_cast<int>(z.size()),
                       [&](int i, double value) { z(i) = value; });
  NumberTable returns = {{}, kDays, 1, {}};
  double volatility = 1;
  for (int day = 0; day < kDays; ++day) {
    volatility *= std::exp(0.05 * z(0, day));
    const double student = z(1, day) / std::sqrt(z.col(day).tail(kFreedom).square().mean());
    returns.values.push_back(volatility * student);
    truth.data.push_back({static_cast<double>(day), volatility});
  }
  return returns;
}

StudyResult run_study(const StudyRequest& request) {
  StudyRequest for_target = request;
  for_target.job.target = kTarget;
  StudyResult result;
  const std::optional<Job> given = job_with_files(for_target, kTarget, result.text, false);
  Series truth = {"true volatility", Style::kLine, Colour::kRed};
  const NumberTable returns =
      given ? read_data_table({*given->data}) : simulate(request.job.seed.value_or(0), truth);
  Job job = long_job(request, given.value_or(job_for(request, kTarget)), kChains, kSteps);
  if (!given) {
    job.data_arrays = {{"returns", returns.values}};
  }
  const Plan plan = make_plan(job);
  const Outcome outcome = run(plan, request.listener);

  Series sizes = {"size of the return", Style::kDots, Colour::kGrey};
  Series posterior = {"volatility: median and quartiles", Style::kBand, Colour::kBlue};
  for (int day = 0; day < returns.rows; ++day) {
    const auto quartile = [&](double share) {
      return std::exp(outcome.histograms[day].quantile(share));
    };
    sizes.data.push_back({static_cast<double>(day), std::abs(returns.values[day])});
    posterior.data.push_back(
        {static_cast<double>(day), quartile(0.5), quartile(0.25), quartile(0.75)});
  }
  const Series nuts = Series::of("NUTS: median", Style::kDashed, Colour::kOrange,
                                 given ? request.nuts.curve("volatility-median") : Points());
  const Panel panel = {given ? given->data->filename().string() : "simulated returns",
                       "day",
                       "return, in the data's units",
                       "set autoscale xfix; set yrange [0:*]",
                       {sizes, posterior, nuts, truth}};
  add_figure(result, "volatility", {panel}, {.width = 1000, .height = 440});

  result.json = {{"is_simulated", !given}, {"days", returns.rows}, {"b2", outcome.summary.b2}};
  result.text += given ? "" : "The picture shows simulated returns in its place.\n";
  for (int i = returns.rows; i < returns.rows + 2; ++i) {
    const Parameter& parameter = outcome.summary.parameters[i];
    result.json[parameter.name] = {{"mean", parameter.mean}, {"sd", parameter.sd}};
    result.text +=
        fmt::format("{}: mean {:.3g}, sd {:.2g}\n", parameter.name, parameter.mean, parameter.sd);
  }
  return result;
}

const Registration kRegistration({.name = "volatility",
                                  .summary = "returns under the quartiles of their volatility",
                                  .options = {},
                                  .run = run_study,
                                  .shows_nuts = true});

}  // namespace mchmc::detail::volatility_study
