// A line through the columns x and y, written a row at a time.
#include <mchmc/model.hpp>
using namespace mchmc;
void model(Model& m) {
  const Value b = m.vector("beta", 2), s = m.scalar("sigma", lower(0));
  m += exponential_lpdf(s, 1);
  const int n = m.data("y").size();
  for (int i = 0; i < n; ++i)
    m += normal_lpdf(m.data("y")[i], b[0] + b[1] * m.data("x")[i], s);
}
