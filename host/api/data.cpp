// Data for a front end, by the rules of the library's own readers.

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include <mchmc/tools.hpp>
#include "host/files/data_files.hpp"
#include "host/files/words.hpp"
#include "host/job/options.hpp"

namespace mchmc {

DataArrays load_data(const Job& job) {
  DataArrays readable;
  for (auto& [name, array] : detail::read_data_arrays(
           detail::data_files(job), detail::OtherFiles::kTables, job.data_arrays)) {
    if (array.fault.empty() || !array.words.empty()) {
      readable[name] = {std::move(array.shape), std::move(array.values)};
      readable[name].words = std::move(array.words);
    }
  }
  return readable;
}

DataArray array_of_words(const std::string& name, const std::vector<std::string>& entries) {
  detail::WordCoder coder;
  for (const std::string& entry : entries) {
    coder.add({entry}, [&] { return fmt::format("'{}'", name); });
  }
  detail::NumberArray coded = std::move(coder).finish({static_cast<int>(entries.size())});
  if (coded.words.empty() && !entries.empty()) {
    throw InputError(coded.fault);
  }
  DataArray array(std::move(coded.values));
  array.words = std::move(coded.words);
  return array;
}

}  // namespace mchmc
