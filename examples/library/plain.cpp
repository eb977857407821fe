// Samples a model with one call.

#include <iostream>
#include <mchmc/mchmc.hpp>

mchmc::Summary mean_height() {
  const std::vector<double> heights = {171, 182, 165, 177, 169, 188, 174, 179};
  const auto model = [&](mchmc::Model& m) {
    const mchmc::Value mean = m.scalar("mean");
    const mchmc::Value sd = m.scalar("sd", mchmc::lower(0));
    m += mchmc::exponential_lpdf(sd, 0.1);
    m += mchmc::normal_lpdf(heights, mean, sd);
  };
  return mchmc::sample({.accuracy = 0.01}, model);
}

int main() {
  try {
    const mchmc::Summary summary = mean_height();
    std::cout << mchmc::to_table(summary);
    return summary.warnings.empty() ? 0 : 3;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
