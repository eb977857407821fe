#include "targets/kit/generated.hpp"

#include "targets/kit/record.hpp"

namespace mchmc::detail {

Generated generated_of(const ModelRecord& record) {
  return {record.generated_variables, compile_for_host(record.generated, record.dimension)};
}

}  // namespace mchmc::detail
