// The built-in stochastic-volatility, for a column named "return".
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value returns = m.data("return");
  const int days = returns.size();

  const Value s = m.vector("log_volatility", days);
  const Value sigma = m.scalar("sigma", lower(0));
  const Value nu = m.scalar("nu", lower(0));

  m += exponential_lpdf(sigma, 50);
  m += exponential_lpdf(nu, 0.1);
  m += normal_lpdf(s[0], 0, sigma);
  m += normal_lpdf(s.tail(days - 1), s.head(days - 1), sigma);
  m += student_t_lpdf(returns, nu, 0, exp(s));
}
