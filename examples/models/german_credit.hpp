// The built-in german-credit, for a matrix X of features and a vector y of zeros and ones.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value raw = m.data("X");
  const Value y = m.data("y", raw.rows());

  // Arithmetic on data alone is done once, before the run.
  std::vector<Value> columns;
  for (int j = 0; j < raw.columns(); ++j) {
    const Value centred = raw.column(j) - sum(raw.column(j)) / raw.rows();
    columns.push_back(centred / sqrt(dot(centred, centred) / raw.rows()));
  }
  columns.emplace_back(std::vector<double>(raw.rows(), 1));
  const Value features = transpose(stack(columns));

  const Value global = m.scalar("global_scale", lower(0));
  const Value local = m.vector("local_scale", features.columns(), lower(0));
  const Value weight = m.vector("weight", features.columns());

  m += gamma_lpdf(global, 0.5, 0.5);
  m += gamma_lpdf(local, 0.5, 0.5);
  m += normal_lpdf(weight, 0, 1);
  m += bernoulli_logit_lpmf(y, matmul(features, global * local * weight));
}
