// A robust regression with group effects, written a row at a time. It has no sufficient statistics.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Integers group = m.indices("group", m.integer("J"));
  const Value effects = m.vector("effects", m.integer("J"));
  const Value slope = m.scalar("slope");
  const Value scale = m.scalar("scale", lower(0));
  m += normal_lpdf(effects, 0, 5);
  for (int i = 0; i < group.size(); ++i) {
    m += student_t_lpdf(m.data("y")[i], 4, effects[group[i]] + slope * m.data("x")[i], scale);
  }
}
